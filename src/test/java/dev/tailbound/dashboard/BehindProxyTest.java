package dev.tailbound.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.support.Api;
import dev.tailbound.support.Daemon;
import dev.tailbound.support.Needs;
import dev.tailbound.support.Reply;
import dev.tailbound.support.Simulation;
import dev.tailbound.support.TestDatabase;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Tool;
import dev.tailbound.support.Trial;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

@Needs({Tool.CHROMIUM, Tool.CHROMEDRIVER, Tool.NGINX})
class BehindProxyTest {
    private static final String PREFIX = "/tools/tailbound";

    @RegisterExtension
    final Browser browser = new Browser();

    @Test
    void theApiTheDashboardAndSwaggerUiWorkUnderAPrefix(@TempDir Path folder) throws IOException {
        try (TestService service = TestService.start(TestDatabase.create(), "tailbound.trust-forwarded-headers=true");
                Daemon nginx = Daemon.nginx(folder, service.port())) {
            Api api = new Api("http://127.0.0.1:" + nginx.port() + PREFIX, Map.of(), false);
            assertThat(api.post("/v1/experiments", "{'key': 'far', 'arms': ['a'], 'tau': 1}")
                            .header("Location"))
                    .isEqualTo(PREFIX + "/v1/experiments/far");
            assertThat(new Trial(api, "far").decide().path("round").asInt()).isEqualTo(1);
            assertThat(api.post(Simulation.PATH, "{'arms': [{'key': 'a', 'samples': [1]}], 'tau': 1, 'runs': 1}")
                            .header("Location"))
                    .startsWith(PREFIX + Simulation.PATH);

            browser.open(api.url() + "/#/experiments/far?tab=settings");
            browser.type("Budget (tau)", "7");
            browser.click("Change budget");
            browser.awaitText(".outcome", "The change is made");
            browser.click("Calls");
            browser.awaitText("pre", api.url() + "/v1/experiments/far");

            browser.open(api.url() + "/swagger-ui.html");
            String block = "#operations-Experiments-createExperiment ";
            browser.find(block + ".opblock-summary-control").click();
            browser.eventually(() -> browser.find(block + ".execute").click());
            browser.awaitText(block + ".live-responses-table tbody .response-col_status", "201");
            browser.open("about:blank");
        }
    }

    @Test
    void forwardedHeadersAreIgnoredUnlessTrustedEvenOnKubernetes() {
        try (TestService service = TestService.start(TestDatabase.create(), "spring.main.cloud-platform=kubernetes")) {
            Reply reply = service.api()
                    .with("X-Forwarded-Prefix", "/evil")
                    .with("X-Forwarded-Host", "other.example")
                    .post("/v1/experiments", "{'key': 'near', 'arms': ['a'], 'tau': 1}");

            assertThat(reply.header("Location")).isEqualTo("/v1/experiments/near");
        }
    }
}
