package dev.tailbound.contract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.support.Api;
import dev.tailbound.support.KeyedService;
import dev.tailbound.support.Node;
import dev.tailbound.support.Shell;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Trial;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs the code that the README and the docs show. */
class DocumentedCodeTest {
    private static String firstBlock(String page, String language) throws IOException {
        Matcher block = Pattern.compile("```" + language + "\n(.*?)```", Pattern.DOTALL)
                .matcher(Files.readString(Path.of(page)));
        assertThat(block.find()).isTrue();
        return block.group(1);
    }

    @Test
    void theReadmesCurlCommands(@TempDir Path folder) throws IOException {
        Shell.require("curl");
        Api api = TestService.shared().api();
        Path script = Files.writeString(
                folder.resolve("readme.sh"),
                firstBlock("README.md", "bash")
                        .replace("http://localhost:8080", api.url())
                        .replace("llm-provider", "readme"));

        String output = Shell.run(Shell.require("bash").toString(), "-e", script.toString());

        assertThat(output)
                .contains("\"Zürich\"", "\"status\":\"recorded\"", "\"mean\":212.5")
                .doesNotContain("urn:tailbound:problem");
    }

    @Test
    void theWorkedExampleOfMetricsAndSegments(@TempDir Path folder) throws IOException {
        Shell.require("curl");
        Api api = TestService.shared().api();
        Path script = Files.writeString(
                folder.resolve("llm.sh"),
                firstBlock("docs/metrics-and-segments.md", "bash")
                        .replace("http://localhost:8080", api.url())
                        .replace("\"tau\": 2500", "\"seed\": 1, \"tau\": 2500"));

        String output = Shell.run(Shell.require("bash").toString(), "-e", script.toString());

        assertThat(output)
                .contains("\"fallbacks\":[\"large\"]", "\"status\":\"recorded\"")
                .doesNotContain("urn:tailbound:problem");
        Trial trial = new Trial(api, "llm");
        assertThat(trial.get("/decisions").expect(200).findValuesAsString("arm"))
                .containsExactly("small", "large");
        assertThat(trial.armStatus("flaky").path("ruledOutBy").asString()).isEqualTo("error");
    }

    @Test
    void theStepsOfARollout(@TempDir Path folder) throws IOException {
        Shell.require("curl");
        Path script = Files.writeString(
                folder.resolve("rollout.sh"),
                firstBlock("docs/rollout.md", "bash")
                        .replace(
                                "http://localhost:8080",
                                TestService.shared().api().url())
                        .replace("checkout", "rollout"));

        assertThat(Shell.run(Shell.require("bash").toString(), "-e", script.toString()))
                .contains("\"share\":0.9", "\"meanSaved\":null")
                .doesNotContain("urn:tailbound:problem");
    }

    @ParameterizedTest
    @ValueSource(strings = {"java", "python"})
    void theIntegrationChargesFailuresCancelsAndFallsBack(String language, @TempDir Path folder) throws IOException {
        Trial trial = KeyedService.as("admin").create("'arms': ['works', 'refuses', 'missing'], 'tau': 1");
        Path program = Files.writeString(
                folder.resolve("Example." + language),
                firstBlock("docs/integration.md", language).replace("llm-provider", trial.key()));
        List<String> command = language.equals("java")
                ? List.of(Node.JAVA, "-XX:TieredStopAtLevel=1", "-cp", jacksonClassPath(), program.toString())
                : List.of(Shell.require("python3").toString(), program.toString());
        String service = trial.api().url();
        // Pages of the service stand in for the providers: one is public, and the other gives 401 at once.
        Map<String, String> environment = new HashMap<>(Map.of(
                "TAILBOUND_URL", service,
                "TAILBOUND_API_KEY", KeyedService.key("client"),
                "URL_OF_works", service + "/actuator/health/liveness",
                "URL_OF_acme/large", service + "/actuator/health/liveness",
                "URL_OF_refuses", service + "/v1/access"));

        for (String called : List.of("works", "refuses", "acme/large")) {
            assertThat(Shell.run(environment, command)).contains("Calling " + called);
        }

        assertThat(trial.armStatus("works").path("mean").asDouble()).isStrictlyBetween(0.0, 30_000.0);
        assertThat(trial.armStatus("works").path("imported").asInt())
                .as("the failover")
                .isEqualTo(1);
        assertThat(trial.armStatus("refuses").path("mean").asDouble()).isEqualTo(30_000);
        assertThat(trial.armStatus("missing").path("cancelled").asInt()).isEqualTo(1);
        try (ServerSocket silent = new ServerSocket(0, 10, InetAddress.getLoopbackAddress())) {
            environment.put("TAILBOUND_URL", "http://127.0.0.1:" + silent.getLocalPort());
            assertThat(Shell.run(environment, command)).contains("Calling acme/large");
        }
    }

    private static String jacksonClassPath() {
        return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                .filter(jar -> jar.contains("jackson"))
                .collect(Collectors.joining(File.pathSeparator));
    }
}
