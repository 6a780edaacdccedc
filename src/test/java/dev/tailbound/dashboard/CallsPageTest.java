package dev.tailbound.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.support.Api;
import dev.tailbound.support.Needs;
import dev.tailbound.support.Shell;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Tool;
import dev.tailbound.support.Trial;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

@Needs({Tool.CHROMIUM, Tool.CHROMEDRIVER, Tool.BASH, Tool.CURL, Tool.PYTHON})
class CallsPageTest {
    private static final String AWKWARD = "Zürich \"east\" \\ $HOME";

    @RegisterExtension
    final Browser browser = new Browser();

    private final Api api = TestService.shared().api();

    private String snippet(String language) {
        browser.click(language);
        return (String) browser.script("document.querySelector('pre').textContent");
    }

    @Test
    void aNewIntegrationCopiesItsCodeAndSeesItsCallsArrive() throws IOException {
        api.post("/v1/experiments", Map.of("key", "first-calls", "arms", List.of(AWKWARD), "tau", 400, "unit", "ms"))
                .expect(201);
        Trial trial = new Trial(api, "first-calls");
        browser.open(api.url() + "/#/experiments/first-calls?tab=calls");
        browser.awaitText(".arrivals", "Waiting for the first decision", "Waiting for the first loss");

        trial.decide();
        browser.awaitText(".arrivals", "Decisions asked for: 1", "Waiting for the first loss");
        assertThat(Shell.run(Tool.BASH.path(), "-ec", snippet("curl"))).contains("\"status\":\"recorded\"");
        Path script = Files.writeString(Files.createTempFile(Path.of("target"), "snippet", ".py"), snippet("Python"));
        assertThat(Shell.run(
                        Map.of("PYTHONPATH", "clients/python", "PYTHONUTF8", "1", "PYTHONDONTWRITEBYTECODE", "1"),
                        List.of(Tool.PYTHON.path(), script.toString())))
                .contains("An answer from " + AWKWARD);
        trial.cancel(trial.decide());
        trial.post("/losses", Map.of("decisionId", trial.decide().path("id"), "failed", true))
                .expect(201);

        browser.awaitText(".decisions tbody tr:first-child", "Failed", "counts as 1,200 ms");
        browser.assertText(".decisions tbody")
                .contains("Cancelled", "120 ms", "No loss yet", AWKWARD, "Little is known of this arm yet");
        browser.screenshots("calls");
    }
}
