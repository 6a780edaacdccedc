package dev.tailbound.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.bandit.world.Worlds;
import dev.tailbound.support.Api;
import dev.tailbound.support.HttpRouter;
import dev.tailbound.support.Needs;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Tool;
import dev.tailbound.support.Trial;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

@Needs({Tool.CHROMIUM, Tool.CHROMEDRIVER})
class TrafficPagesTest {
    @RegisterExtension
    final Browser browser = new Browser();

    private final Api api = TestService.shared().api();

    private void open(Trial trial) {
        browser.open(api.url() + "/#/experiments/" + trial.key());
    }

    @Test
    void aLoadCurveIsDrawnAndTheSplitExplained() {
        Trial trial = api.create("'arms': ['a', 'b', 'c'], 'tau': 900, 'unit': 'ms'");
        Worlds.withBackups(Worlds::small).counting(0, 2400).play(new HttpRouter(trial), HttpRouter.BATCH, 1);

        open(trial);

        browser.click("Analysis");
        browser.awaitText(".split", "in flight");
        browser.awaitText(".headline", "a seems to slow under load");
        browser.assertText(".split")
                .containsPattern("a has a mean loss of about [12]\\d\\d ms with fewer than 1\\d calls in flight")
                .containsPattern("a got (4[5-9]|5\\d)%");
        browser.assertText(".legend").contains("In flight", "Budget");
        browser.screenshots("load");
    }

    @Test
    void anOutageThatLeavesNoArmWithinBudgetLeadsWithItsCause() {
        Trial trial = api.create("'arms': ['a', 'b'], 'tau': 400, 'unit': 'ms'");
        ToDoubleFunction<String> healthy = Trial.gaussians(1, 200, 30, 500, 30);
        trial.play(500, 50, healthy);
        trial.play(300, 20, arm -> arm.equals("a") ? 5000 : healthy.applyAsDouble(arm));

        open(trial);

        browser.awaitText(".headline", "a is down.");
        browser.assertText(".verdict")
                .containsOnlyOnce("is down")
                .containsOnlyOnce("No arm is within budget")
                .containsPattern("a risk of 5\\d\\d(\\.\\d)? ms, over the budget of 400 ms");
        browser.screenshots("cause");
    }

    @Test
    void anAdminSetsABaselineAndALimitAndReadsTheGain() {
        Trial trial = api.create("'arms': ['a', 'b'], 'tau': 900, 'unit': 'ms'");
        open(trial);

        browser.click("Settings");
        browser.type("Share of the fixed split (%)", "50");
        browser.type("Weights", "b = 1");
        browser.click("Change baseline");
        browser.awaitText(".outcome", "The baseline is changed");
        browser.click("Overview");
        browser.awaitText(".lift", "too early to tell");
        trial.play(1000, 20, Trial.gaussians(1, 200, 30, 350, 30));
        browser.eventually(
                () -> browser.assertText(".lift")
                        .matches(
                                "1[345]\\d ms faster on average than the fixed split \\(1\\d\\d to 1\\d\\d\\), and within budget."));

        browser.screenshots("lift");
        browser.click("Settings");
        browser.choose("Limits of", "b");
        browser.type("Most calls", "600");
        browser.type("Most share (%)", "70");
        browser.click("Change limits");
        browser.awaitText(".settings", "600 calls in 1 minute, at most 70%");
        assertThat(trial.get("").expect(200).at("/limits/b/maxShare").asDouble())
                .isEqualTo(0.7);
    }

    @Test
    void theSimulatorComparesWithABalancer() {
        browser.open(api.url() + "/#/simulator");
        browser.type("Runs", "3");
        browser.choose("Arms", "Three providers");
        browser.screenshots("simulator-form");
        browser.click("Run simulation");

        browser.awaitText(".headline", "ms under cvar-ts-empirical", "ms under least-connections");
        browser.screenshots("simulated-queues");
    }
}
