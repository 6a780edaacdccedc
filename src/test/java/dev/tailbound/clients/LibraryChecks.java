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
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import tools.jackson.databind.JsonNode;

/** What every library must pass as a user would install it, against the real service. */
abstract class LibraryChecks {
    private static final Map<Library, Driver> DRIVERS = new EnumMap<>(Library.class);

    final Api admin = KeyedService.as("admin").unchecked();
    private final Library library;
    private final String language;

    /** The language is the name that marks the library's examples in Markdown. */
    LibraryChecks(Library library, String language) {
        this.library = library;
        this.language = language;
    }

    private static Driver driverOf(Library library) throws IOException {
        if (!DRIVERS.containsKey(library)) {
            DRIVERS.put(library, Teardown.own(new Driver(library)));
        }
        return DRIVERS.get(library);
    }

    static String opening(String url, Trial trial) {
        return "{'do': 'open', 'url': '%s', 'key': '%s', 'apiKey': '%s', 'fallback': ['a'], 'deadline': 20000, 'capacity': 1000}"
                .formatted(url, trial.key(), KeyedService.key("client"));
    }

    Map<String, String> environment() {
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
        return scenarios
                .valueStream()
                .map(scenario -> DynamicTest.dynamicTest(scenario.path("name").asString(), () -> {
                    Driver driver = driverOf(library);
                    try (Network network = new Network(admin.url())) {
                        scenario.path("steps").forEach(new Scenario(scenario, driver, network)::play);
                        driver.tell("{'do': 'close'}");
                    }
                }));
    }

    @Test
    void itsOwnExampleRuns() throws IOException {
        runExample(library.source().resolve("README.md"));
    }

    /** A first call may miss its deadline on a busy machine, and then counts as an observation. */
    void runExample(Path page) throws IOException {
        Trial trial = admin.create("'arms': ['acme', 'own-gpu'], 'tau': 900, 'minimize': 'cost'");
        String program = Files.readString(page)
                .replaceFirst("(?s).*?```" + language + "\n(.*?)```.*", "$1")
                .replace("\"llm\"", '"' + trial.key() + '"');

        assertThat(Shell.run(environment(), library.running(program))).contains("acme");

        assertThat(trial.status().path("losses").asInt()
                        + trial.status().path("imported").asInt())
                .isEqualTo(1);
    }

    @Test
    void whatWaitsIsSentAtExit() throws IOException {
        Trial trial = admin.create("'arms': ['a'], 'tau': 900");
        try (Driver driver = new Driver(library)) {
            driver.tell(opening(admin.url(), trial));
            driver.tell("{'do': 'run', 'calls': 20}");

            assertThat(driver.exit()).isZero();
        }
        assertThat(trial.status().path("losses").asInt()).isEqualTo(20);
    }
}
