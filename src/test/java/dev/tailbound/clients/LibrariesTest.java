package dev.tailbound.clients;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.support.Api;
import dev.tailbound.support.KeyedService;
import dev.tailbound.support.Shell;
import dev.tailbound.support.Teardown;
import dev.tailbound.support.Trial;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import tools.jackson.databind.JsonNode;

/** Every library as a user would install it, against the real service. */
class LibrariesTest {
    private static final Map<Library, Driver> DRIVERS = new EnumMap<>(Library.class);

    private final Api admin = KeyedService.as("admin").unchecked();

    private static Driver driverOf(Library library) throws IOException {
        if (!DRIVERS.containsKey(library)) {
            DRIVERS.put(library, Teardown.own(new Driver(library)));
        }
        return DRIVERS.get(library);
    }

    private static String opening(String url, Trial trial) {
        return "{'do': 'open', 'url': '%s', 'key': '%s', 'apiKey': '%s', 'fallback': ['a'], 'deadline': 20000, 'capacity': 1000}"
                .formatted(url, trial.key(), KeyedService.key("client"));
    }

    private Map<String, String> environment(Library library) {
        Map<String, String> environment = new HashMap<>(library.environment());
        environment.putAll(Map.of(
                "TAILBOUND_URL",
                admin.url(),
                "TAILBOUND_API_KEY",
                KeyedService.key("client"),
                "TAILBOUND_ADMIN_KEY",
                KeyedService.key("admin")));
        return environment;
    }

    @TestFactory
    Stream<DynamicTest> theScenarios() throws IOException {
        JsonNode scenarios = Api.JSON.readTree(Files.readString(Path.of("clients/scenarios.json")));
        return Stream.of(Library.values())
                .flatMap(library -> scenarios
                        .valueStream()
                        .map(scenario -> DynamicTest.dynamicTest(
                                library + " " + scenario.path("name").asString(), () -> {
                                    Driver driver = driverOf(library);
                                    try (Network network = new Network(admin.url())) {
                                        scenario.path("steps").forEach(new Scenario(scenario, driver, network)::play);
                                        driver.tell("{'do': 'close'}");
                                    }
                                })));
    }

    /** A first call may miss its deadline on a busy machine, and then counts as an observation. */
    @ParameterizedTest
    @CsvSource({
        "JAVA, java, clients/java/README.md",
        "PYTHON, python, clients/python/README.md",
        "TYPESCRIPT, ts, clients/typescript/README.md",
        "PYTHON, python, README.md",
        "PYTHON, python, docs/integration.md"
    })
    void theDocumentedExamplesRun(Library library, String language, String page) throws IOException {
        Trial trial = admin.create("'arms': ['acme', 'own-gpu'], 'tau': 900, 'minimize': 'cost'");
        String program = Files.readString(Path.of(page))
                .replaceFirst("(?s).*?```" + language + "\n(.*?)```.*", "$1")
                .replace("\"llm\"", '"' + trial.key() + '"');

        assertThat(Shell.run(environment(library), library.running(program))).contains("acme");

        assertThat(trial.status().path("losses").asInt()
                        + trial.status().path("imported").asInt())
                .isEqualTo(1);
    }

    @ParameterizedTest
    @EnumSource
    void whatWaitsIsSentAtExit(Library library) throws IOException {
        Trial trial = admin.create("'arms': ['a'], 'tau': 900");
        try (Driver driver = new Driver(library)) {
            driver.tell(opening(admin.url(), trial));
            driver.tell("{'do': 'run', 'calls': 20}");

            assertThat(driver.exit()).isZero();
        }
        assertThat(trial.status().path("losses").asInt()).isEqualTo(20);
    }

    @Test
    void aForkedChildSendsItsOwnReportsAndNoneOfItsParents() throws IOException {
        Trial trial = admin.create("'arms': ['a'], 'tau': 900");
        try (Network network = new Network(admin.url());
                Driver driver = new Driver(Library.PYTHON)) {
            network.become("closed");
            driver.tell(opening(network.url(), trial));
            driver.tell("{'do': 'run', 'calls': 100}");
            driver.tell("{'do': 'fork', 'calls': 7}");
            network.become("up");

            assertThat(driver.tell("{'do': 'join'}").path("exitCode").asInt()).isZero();
            assertThat(driver.tell("{'do': 'flush', 'millis': 60000}")
                            .path("flushed")
                            .asBoolean())
                    .isTrue();
        }
        assertThat(trial.status().path("losses").asInt()
                        + trial.status().path("imported").asInt())
                .isEqualTo(107);
    }

    @Test
    void thePythonLibraryInstallsFromAGitUrl(@TempDir Path folder) {
        Library.requireModule("setuptools");
        Shell.require("git");
        if (!Files.exists(Path.of(".git"))) {
            Shell.skip("this is no git checkout");
        }

        Shell.run(
                Library.python(),
                "-m",
                "pip",
                "install",
                "-q",
                "--no-index",
                "--no-build-isolation",
                "--target",
                folder.toString(),
                "git+" + Path.of("").toAbsolutePath().toUri() + "#subdirectory=clients/python");

        assertThat(Shell.run(
                        Map.of("PYTHONPATH", folder.toString()),
                        List.of(Library.python(), "-c", "import tailbound; print(tailbound.__file__)")))
                .contains(folder.toString());
    }

    @Test
    void theCallbackRoutesTheRealLiteLlm() {
        Library.requireModule("litellm");

        assertThat(Shell.run(
                        environment(Library.PYTHON), List.of(Library.python(), "clients/python/tests/test_litellm.py")))
                .containsPattern("Ran \\d\\d tests");
    }
}
