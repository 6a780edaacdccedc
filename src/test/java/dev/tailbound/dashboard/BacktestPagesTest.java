package dev.tailbound.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.support.Api;
import dev.tailbound.support.Needs;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Tool;
import dev.tailbound.support.Trial;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

@Needs({Tool.CHROMIUM, Tool.CHROMEDRIVER})
class BacktestPagesTest {
    @RegisterExtension
    final Browser browser = new Browser();

    private final Api api = TestService.shared().api();

    private void upload(Path log) {
        browser.open(api.url() + "/#/");
        browser.click("Backtest a log");
        browser.field("File of losses").sendKeys(log.toAbsolutePath().toString());
    }

    @Test
    void oneUploadGivesTheSentence() {
        upload(Path.of("src/examples/payment-latency.csv"));
        browser.click("Run the backtest");

        browser.awaitText(
                ".verdict", "Your calls averaged", "Tailbound would have averaged", "was suggested from the log");
        browser.assertText("main").containsSubsequence("assumes", "Your calls averaged", "p95", "steady");
    }

    /** The faster server refuses its calls for a tenth of the time, and nginx then tries the other. */
    @Test
    void theAdviceLeadsFromNginxsLogToAChartAndAnExperiment(@TempDir Path folder) throws IOException {
        Random random = new Random(1);
        Path log = Files.write(
                folder.resolve("access.jsonl"),
                IntStream.range(0, 3000)
                        .mapToObj(call -> {
                            boolean isRefused = call % 2 == 0 && call >= 1500 && call < 1800;
                            boolean isFast = call % 2 == 0 && !isRefused;
                            return String.format(
                                            Locale.ROOT,
                                            "{'time': %d, 'upstream_addr': '%s', 'upstream_status': '%s', 'upstream_response_time': '%s%.3f'}",
                                            1_769_731_200 + 10 * call,
                                            isRefused ? "<b>fast, slow" : isFast ? "<b>fast" : "slow",
                                            isRefused ? "503, 200" : "200",
                                            isRefused ? "0.002, " : "",
                                            (isFast ? 0.1 : 0.25) * Math.exp(0.2 * random.nextGaussian()))
                                    .replace('\'', '"');
                        })
                        .toList());
        upload(log);
        browser.type("Budget (tau)", "500");
        browser.click("Run the backtest");

        browser.find(".suggestions button").click();
        browser.click("Replay by the times in time");

        browser.awaitText("main", "Mean loss over time", "Failures over time", "budget of 500 ms", "<b>fast");
        browser.screenshots("backtest");
        browser.type("Key", "backtested");
        browser.click("Create the experiment");
        browser.awaitText("h1", "backtested");
        Trial created = new Trial(api, "backtested");
        assertThat(created.status().path("imported").asInt()).isEqualTo(3150);
        assertThat(created.armStatus("slow").path("mean").asDouble()).isBetween(245.0, 265.0);
    }
}
