package dev.tailbound.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.support.Api;
import dev.tailbound.support.Needs;
import dev.tailbound.support.Simulation;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Tool;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Needs({Tool.CHROMIUM, Tool.CHROMEDRIVER})
class SimulatorPagesTest {
    @RegisterExtension
    final Browser browser = new Browser();

    private final Api api = TestService.shared().api();

    @BeforeEach
    void open() {
        browser.open(api.url() + "/#/simulator");
        browser.type("Runs", "5");
    }

    /** The bounds depend on every arm, so they show that the page has the paper's numbers. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            large variances, feasible   | The best arm within budget is arm 1. | lower 678.2, upper 3,326
            small variances, infeasible | The least risky is arm 1.            | lower 81.04, upper 2,112
            """)
    void comparesPoliciesOnThePapersInstances(String instance, String headline, String bounds) {
        browser.choose("Arms", instance);
        browser.find("[value=rc-lcb]").click();
        browser.click("Run simulation");

        browser.awaitText(".verdict", "Calls averaged", headline);
        browser.assertText(".readout").contains(bounds);
        browser.assertText(".legend .arm").contains("cvar-ts-empirical", "mean-ts", "rc-lcb");
    }

    @Test
    void simulatesAFile() {
        browser.choose("Arms", "from a file");
        browser.field("File of losses")
                .sendKeys(Path.of("src/examples/payment-latency.csv")
                        .toAbsolutePath()
                        .toString());
        browser.type("Budget (tau)", "400");
        browser.click("Run simulation");

        browser.awaitText(
                "main",
                "The best arm within budget is steady.",
                "Deceiver",
                "Infeasibility regret",
                "an ordinary bandit");
        browser.screenshots("simulation");
    }

    @Test
    void aWarningAboutTheFileComesBeforeTheResult(@TempDir Path folder) throws IOException {
        Path log = Files.writeString(folder.resolve("log.csv"), "arm,loss,status\na,3,503\na,200,200\nb,180,200");
        browser.choose("Arms", "from a file");
        browser.field("File of losses").sendKeys(log.toString());
        browser.type("Budget (tau)", "400");
        browser.click("Run simulation");

        browser.awaitText(".headline", "Calls averaged");
        browser.assertText("main").containsSubsequence("looks like the calls' outcomes", "Calls averaged", "regrets");
    }

    @Test
    void showsProgressAndCancels() {
        browser.type("Runs", "10000");
        browser.click("Run simulation");
        browser.awaitText(".empty", "Running");
        String id = browser.script("location.hash.split('/').pop()").toString();

        browser.click("Cancel simulation");

        browser.awaitText("h1", "Simulator");
        assertThat(new Simulation(api, id).get().status()).isEqualTo(404);
    }
}
