package dev.tailbound.deployment;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.platform.database.EmbeddedDatabase;
import dev.tailbound.support.Api;
import dev.tailbound.support.Needs;
import dev.tailbound.support.Node;
import dev.tailbound.support.Reply;
import dev.tailbound.support.Shell;
import dev.tailbound.support.TestDatabase;
import dev.tailbound.support.Tool;
import dev.tailbound.support.Trial;
import dev.tailbound.support.Workbooks;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.ToIntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.yaml.snakeyaml.Yaml;
import tools.jackson.databind.JsonNode;

/** No container engine is needed: the jar is started with the environment that each deployment would give it. */
class DeploymentIT {
    private static final String KEY = "a-key-from-the-secret";

    @TempDir
    Path folder;

    /** Tests listen on loopback only, whatever a container would do. */
    private static Map<String, String> onLoopback(Map<String, String> environment) {
        environment.put("SERVER_ADDRESS", "127.0.0.1");
        return environment;
    }

    @Test
    @Needs({Tool.HELM, Tool.BASH})
    void theChartsEnvironmentAndProbesWork() throws IOException {
        EmbeddedDatabase server = EmbeddedDatabase.start(folder.resolve("external"));
        TestDatabase database = TestDatabase.of(server);
        Map<String, JsonNode> manifests =
                Chart.render(Chart.REQUIRED + " jsonLogs=true retention=90d database.url=" + database.url());
        JsonNode container = manifests.get("Deployment").at("/spec/template/spec/containers/0");
        Map<String, String> secrets =
                Map.of("username", database.user(), "password", database.password(), "api-keys", "admin:" + KEY);
        Map<String, String> environment = new HashMap<>();
        container
                .path("env")
                .forEach(variable -> environment.put(
                        variable.path("name").asString(),
                        variable.has("value")
                                ? variable.path("value").asString()
                                : secrets.get(variable.at("/valueFrom/secretKeyRef/key")
                                        .asString())));

        try (server;
                Node node = Node.launch(folder, onLoopback(environment))) {
            ToIntFunction<String> probe = name -> node.api()
                    .unchecked()
                    .get(container.at("/" + name + "Probe/httpGet/path").asString())
                    .status();
            assertThat(Stream.of("startup", "liveness", "readiness").mapToInt(probe))
                    .containsOnly(200);
            Shell.run(
                    Tool.BASH.path(),
                    "-c",
                    manifests
                            .get("Pod")
                            .at("/spec/containers/0/command/2")
                            .asString()
                            .replace("demo-tailbound/80", "127.0.0.1/" + node.port()));
            node.api().get("/v1/experiments").expect(401);
            Trial trial = node.api().with("X-API-Key", KEY).create("'arms': ['a'], 'tau': 1");
            checkLimitsInASmallHeap(trial);
            checkPackedLimits(trial);

            server.close();

            assertThat(Stream.of("liveness", "readiness").mapToInt(probe)).containsExactly(200, 503);
            assertThat(node.dataDirectory()).doesNotExist();
            assertThat(node.log()).doesNotContain(KEY, database.password());
            assertThat(node.log().lines().filter(line -> !line.startsWith("WARNING:")))
                    .allMatch(line -> Api.JSON.readTree(line).has("message"));
        }
    }

    private static void checkPackedLimits(Trial trial) throws IOException {
        byte[] megabyte = Workbooks.gzipped("a,1\n".repeat(1 << 18).getBytes(UTF_8));
        assertThat(trial.api()
                        .send(
                                "POST",
                                trial.path() + "/history",
                                "text/csv",
                                HttpRequest.BodyPublishers.ofByteArrays(Collections.nCopies(300, megabyte)))
                        .expectProblem(413, "body-too-large"))
                .contains("Unpacked", "200 MB");
        assertThat(trial.importCsv("", Workbooks.gzipped(("{\"arm\": \"" + "a".repeat(60 << 20)).getBytes(UTF_8)))
                        .expectProblem(400, "invalid-request"))
                .contains("line 1", "million");
        byte[] workbook = Workbooks.of(Stream.of(List.of("arm", "loss"), List.of("a", 1)));
        BiFunction<String, String, UnaryOperator<String>> adding =
                (before, more) -> text -> text.replaceFirst(before, more + before);
        assertThat(trial.importCsv(
                                "",
                                Workbooks.edited(
                                        workbook,
                                        "sharedStrings",
                                        adding.apply("</sst>", "<si><t>x</t></si>".repeat(2_000_000))))
                        .expectProblem(413, "body-too-large"))
                .contains("shared strings");
        assertThat(trial.importCsv("", Workbooks.edited(workbook, "sheet1", adding.apply("</v>", "1".repeat(60 << 20))))
                        .expectProblem(413, "body-too-large"))
                .contains("a cell");
        trial.importCsv("", Workbooks.edited(workbook, "sheet1", adding.apply("B2", "ZZZZZ")))
                .expect(400);
    }

    private static void checkLimitsInASmallHeap(Trial trial) {
        byte[] megabyte = "a,1\n".repeat(1 << 18).getBytes(UTF_8);
        BiFunction<String, Integer, Reply> chunked = (type, megabytes) -> trial.api()
                .send(
                        "POST",
                        trial.path() + "/history",
                        type,
                        HttpRequest.BodyPublishers.ofByteArrays(Collections.nCopies(megabytes, megabyte)));

        assertThat(chunked.apply("text/csv", 201).expectProblem(413, "body-too-large"))
                .contains("200 MB");
        assertThat(chunked.apply("application/json", 11).expectProblem(413, "body-too-large"))
                .contains("10 MB");
        assertThat(trial.importCsv("arm,loss\n\"" + "a".repeat(60 << 20)).expectProblem(400, "invalid-request"))
                .contains("line 2");
        assertThat(trial.post("/decisions", "[".repeat(9 << 20)).expectProblem(400, "invalid-request"))
                .contains("32 deep");
        assertThat(trial.post(
                                "/history",
                                Map.of("observations", Collections.nCopies(450_000, Map.of("arm", "a", "loss", 1))))
                        .expect(200)
                        .path("imported")
                        .asInt())
                .isEqualTo(450_000);
    }

    @Test
    @Needs({Tool.COMPOSE, Tool.BASH})
    void theComposeFilesEnvironmentAndHealthCheckWorkInTheImage() throws IOException {
        String resolved = Shell.run(Tool.COMPOSE.path(), "-f", "docker-compose.yml", "config");
        JsonNode services = Api.JSON.valueToTree(new Yaml().load(resolved)).path("services");
        Map<String, String> environment = new HashMap<>();
        services.at("/tailbound/environment").forEachEntry((name, value) -> environment.put(name, value.asString()));
        assertThat(environment)
                .containsEntry(
                        "SPRING_DATASOURCE_PASSWORD",
                        services.at("/postgres/environment/POSTGRES_PASSWORD").asString());
        assertThat(services.path("tailbound").has("tmpfs")).isFalse();
        assertThat(services.at("/tailbound/volumes").toString())
                .contains("/tmp")
                .doesNotContain("tmpfs");
        assertThat(services.at("/tailbound/ports").toString()).contains("127.0.0.1");
        TestDatabase database = TestDatabase.create();
        environment.putAll(database.environment());
        Image image = Image.build(Path.of("Dockerfile"), Node.JAR, folder);
        Path loaded = folder.resolve("classes.log");

        try (Node node =
                image.start(onLoopback(environment), "-XX:TieredStopAtLevel=1", "-Xlog:class+load:file=" + loaded)) {
            Shell.run(
                    Tool.BASH.path(),
                    "-c",
                    services.at("/tailbound/healthcheck/test/3").asString().replace("/8080", "/" + node.port()));
            assertThat(Files.readAllLines(loaded))
                    .anyMatch(line -> line.contains("DecisionController source: shared objects file"))
                    .anyMatch(line -> line.contains(".ThompsonSampler "));
            assertThat(node.log()).doesNotContain("warm-up failed");
            assertThat(node.api().unchecked().get("/actuator/prometheus").body())
                    .doesNotContainPattern("(?m)^tailbound_\\w+(_total|_count)\\S* [1-9]")
                    .doesNotContain("uri=\"/v1");
            assertThat(database.jdbc()
                            .queryForObject(
                                    "SELECT (SELECT count(*) FROM decision) + nextval('experiment_id_seq')",
                                    Long.class))
                    .isEqualTo(1);
            assertThat(node.api()
                            .create("'arms': ['a'], 'tau': 1")
                            .decide()
                            .path("round")
                            .asInt())
                    .isEqualTo(1);
        }

        // A jar that has changed since makes the archive stale.
        Files.setLastModifiedTime(
                image.workingDirectory().resolve("tailbound.jar"), java.nio.file.attribute.FileTime.fromMillis(0));
        try (Node node = image.start(environment, "-XX:TieredStopAtLevel=1")) {
            node.api().get("/v1/experiments").expect(200);
            assertThat(node.log()).doesNotContain("[warning]", "[error]");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            SERVER_ADDRESS        | 0.0.0.0                    | TAILBOUND_AUTH_DISABLED
            TAILBOUND_API_KEYS    | admin:hunter2              | at least 16
            TAILBOUND_API_KEYS    | hunter2-hunter2-hunter2    | does not start with reader:
            SPRING_DATASOURCE_URL | postgres://u:hunter2@db/t  | jdbc:postgresql://host
            SPRING_DATASOURCE_URL | jdbc:postgresql://u:hunter2@127.0.0.1/t | a user before its host
            TAILBOUND_TRUST_FORWARDED_HEADERS | maybe          | TAILBOUND_TRUST_FORWARDED_HEADERS is
            SPRING_DATASOURCE_PASSWORD | hunter2               | password authentication failed
            """)
    void aMisconfigurationGivesOneMessageAndNoSecret(String name, String value, String message) {
        Map<String, String> environment = new HashMap<>(TestDatabase.create().environment());
        environment.put(name, value);

        try (Node node = Node.launch(folder, environment)) {
            assertThat(node.exitCode()).isEqualTo(1);
            assertThat(node.log()).containsOnlyOnce(message).doesNotContain("\tat ", "hunter2");
        }
    }

    @Test
    void aBusyPortIsNamed() throws IOException {
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            String port = String.valueOf(taken.getLocalPort());

            aMisconfigurationGivesOneMessageAndNoSecret("SERVER_PORT", port, "cannot listen on port " + port);
        }
    }
}
