package dev.tailbound.clients;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.support.Api;
import dev.tailbound.support.KeyedService;
import dev.tailbound.support.Needs;
import dev.tailbound.support.Page;
import dev.tailbound.support.Shell;
import dev.tailbound.support.Teardown;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Tool;
import dev.tailbound.support.Trial;
import java.io.IOException;
import java.net.URI;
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
                        driver.tell("{'do': 'close', 'millis': 0}");
                    }
                }));
    }

    @Test
    @Needs({Tool.BASH, Tool.CURL})
    void itsOwnSamplesRun() throws IOException {
        runSamples(library.source().resolve("README.md"), "llm", library == Library.PYTHON ? 1 : 2);
    }

    /** Runs the page's commands, and then its samples as one program. A call that misses its deadline counts as an observation. */
    void runSamples(Path path, String key, int calls) throws IOException {
        Api open = TestService.shared().api();
        Trial trial = new Trial(open, key);
        Page page = Page.at(open.url(), path);
        open.delete(trial.path());
        try {
            assertThat(Shell.run(Tool.BASH.path(), "-ec", page.code("bash"))).doesNotContain("urn:tailbound:problem");

            String printed = Shell.run(library.environment(), library.runningSample(page.code(language)));

            assertThat(printed.lines()).noneMatch(line -> line.contains("Tailbound,") && !line.contains("deadline"));
            assertThat(trial.status().path("losses").asInt()
                            + trial.status().path("imported").asInt())
                    .as(printed)
                    .isEqualTo(calls);
        } finally {
            open.delete(trial.path());
        }
    }

    /** The service's name is one that only the proxy knows. */
    @Test
    void itGoesThroughTheUsualProxy() throws IOException {
        Trial trial = admin.create("'arms': ['a'], 'tau': 900");
        try (Network proxy = new Network(admin.url());
                Driver driver = new Driver(library, proxySettings(URI.create(proxy.url())))) {
            driver.tell(opening("http://tailbound.invalid", trial));
            driver.tell("{'do': 'run', 'calls': 2}");
            driver.tell("{'do': 'flush', 'millis': 60000}");
        }
        assertThat(trial.status().path("losses").asInt()).isEqualTo(2);
    }

    abstract Map<String, String> proxySettings(URI proxy);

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
