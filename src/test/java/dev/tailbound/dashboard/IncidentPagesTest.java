package dev.tailbound.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.support.Api;
import dev.tailbound.support.Ledger;
import dev.tailbound.support.Needs;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Tool;
import dev.tailbound.support.Trial;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.openqa.selenium.Keys;
import org.springframework.jdbc.core.JdbcTemplate;
import tools.jackson.databind.JsonNode;

/** What happened, why, and what to press. */
@Needs({Tool.CHROMIUM, Tool.CHROMEDRIVER})
class IncidentPagesTest {
    @RegisterExtension
    final Browser browser = new Browser();

    private final Api api = TestService.shared().api();
    private final JdbcTemplate jdbc = TestService.shared().database().jdbc();

    @Test
    void aBaselineAndALimitAreShownAsCausesWithTheirButtonsOnTheFirstScreen() {
        Trial trial = api.create("'key': 'payments', 'arms': ['acme', 'borealis', 'zenith'], 'tau': 400, 'unit': 'ms',"
                + " 'failureLoss': 1000, 'baseline': {'share': 0.3, 'weights': {'acme': 1, 'borealis': 1}}");
        trial.patch("{'limits': {'acme': {'maxShare': 0.5}}}").expect(200);
        Instant start = Instant.now().minus(20, ChronoUnit.MINUTES);
        // The replica role passes the trigger that keeps older releases from writing.
        jdbc.execute("SET session_replication_role = replica; UPDATE experiment SET created_at = '" + start
                + "' WHERE key = 'payments'; RESET session_replication_role");
        Ledger ledger = new Ledger(trial, jdbc);
        List<Ledger.Call> calls = new ArrayList<>();
        for (int minute = 0; minute < 20; minute++) {
            calls.addAll(ledger.play(start.plusSeconds(60L * minute), 100, minute < 8 ? "none" : "borealis"));
        }
        List<Ledger.Call> last = calls.subList(1000, 2000);
        browser.open(api.url() + "/#/experiments/payments");

        browser.awaitText(
                ".verdict",
                "borealis is down.",
                "and acme got 50%",
                "The baseline sent " + count(last, "borealis", "baseline") + " of the last 1,000 calls to borealis",
                "The limit on acme sent " + count(last, "zenith", "limit") + " of the last 1,000 calls to zenith");
        browser.assertText(".verdict button")
                .contains("Take borealis out of the baseline", "Lift the limit on acme", "Pin acme");
        assertThat((Number) browser.script("document.querySelector('.verdict').getBoundingClientRect().bottom"))
                .extracting(Number::intValue)
                .matches(bottom -> bottom < 650, "fits a laptop's screen");
        browser.assertText("tbody tr").contains("Limits: acme (at most 50%)");
        browser.screenshots("causes");

        browser.click("Take borealis out of the baseline");
        browser.confirm();
        browser.awaitText(".verdict", "That has since been changed");
        browser.click("Lift the limit on acme");
        browser.confirm();
        browser.awaitText(".result", "The limit on acme is lifted");
        browser.awaitText(".verdict", "The best arm has no limit now");
        assertThat(ledger.play(Instant.now(), 200, "borealis"))
                .filteredOn(call -> call.arm().equals("acme"))
                .hasSizeGreaterThan(190);
    }

    @Test
    void thePinWorksWhileTheChartsCannotBeRead() {
        Trial trial = api.create("'arms': ['a', 'b'], 'tau': 400");
        browser.block("*/v1/*/traffic*");
        try {
            browser.open(api.url() + "/#/experiments/" + trial.key());

            browser.awaitText(".traffic", "These charts are not up to date");
            browser.clickInRow("b", "Pin");
            browser.confirm();
            browser.awaitText(".notice", "every decision goes to b");
        } finally {
            browser.block();
        }
    }

    private static long count(List<Ledger.Call> calls, String arm, String safeguard) {
        return Ledger.ofArm(calls, arm).stream()
                .filter(call -> call.safeguard().equals(safeguard))
                .count();
    }

    @Test
    void theChartsShowTheCallsThatWereMadeInTheRangeOfTheAddress() {
        Trial trial = api.create("'arms': ['a', 'b'], 'tau': 400, 'failureLoss': 1000,"
                + " 'baseline': {'share': 1, 'weights': {'a': 1, 'b': 3}}");
        Ledger ledger = new Ledger(trial, jdbc);
        Instant start = Instant.parse("2020-05-01T10:00:00Z");
        List<Ledger.Call> healthy = ledger.play(start, 100, "none");
        List<Ledger.Call> outage = ledger.play(start.plusSeconds(60), 100, "a");
        browser.open(api.url() + "/#/experiments/" + trial.key() + "?from=" + start + "&to=" + start.plusSeconds(3600));

        browser.awaitText(".traffic .readout", "200 calls, in steps of 30 seconds");
        assertLegends(outage);
        browser.find(".loss-chart .plot").sendKeys(Keys.HOME);
        assertLosses(healthy);

        browser.click("7 days");
        browser.awaitText(".traffic", "No calls were found");
        assertThat(browser.script("location.hash")).asString().endsWith("?last=P7D");
    }

    private void assertLegends(List<Ledger.Call> calls) {
        assertThat(legend(".split-chart"))
                .containsExactly((double) Ledger.ofArm(calls, "a").size(), (double)
                        Ledger.ofArm(calls, "b").size());
        assertThat(legend(".failure-chart").get(0)).isCloseTo(100 * Ledger.failureRate(calls), Offset.offset(0.05));
        assertLosses(calls);
    }

    private void assertLosses(List<Ledger.Call> calls) {
        assertThat(legend(".loss-chart"))
                .zipSatisfy(
                        List.of(Ledger.mean(calls), Ledger.p95(calls), Ledger.worstTwentieth(calls), 400.0),
                        (shown, made) -> assertThat(shown).isCloseTo(made, Offset.offset(0.051)));
    }

    private List<Double> legend(String chart) {
        List<?> texts = (List<?>) browser.script(
                "[...document.querySelectorAll('" + chart + " .legend b')].map(each => each.textContent)");
        return texts.stream()
                .map(text -> Double.valueOf(text.toString().replaceAll("[,%]", "")))
                .toList();
    }

    @Test
    void everySettingThatCanBePatchedHasAField() {
        Trial trial =
                api.create("'arms': ['a', 'b'], 'tau': 400, 'sticky': true, 'budgets': [{'metric': 'cost', 'tau': 3}]");
        browser.open(api.url() + "/#/experiments/" + trial.key() + "?tab=settings");

        change(
                "Change these losses",
                "30 seconds",
                "Loss timeout (seconds)",
                "30",
                "Loss of a timeout",
                "900",
                "Loss of a failure",
                "800",
                "Other metrics of a timeout",
                "cost = 2");
        change("Change limits", "4 in flight", "Most in flight", "4");
        change(
                "Change budget",
                "at alpha 0.5",
                "Budget for cost",
                "5",
                "Tail for cost",
                "0.5",
                "Segments' own budgets",
                "eu = 500");
        browser.choose("While a subject's arm is down", "Fail over");
        change(
                "Change learning",
                "2,000 losses",
                "Half-life",
                "2000",
                "Lowest loss allowed",
                "0",
                "Highest loss allowed",
                "5000");
        change("Change the words", "Card payments", "Unit", "ms", "Description", "Card payments");
        browser.screenshots("settings");

        JsonNode experiment = trial.get("").expect(200);
        Api.JSON
                .readTree("""
                {"lossTimeout": "PT30S", "timeoutLoss": 900.0, "failureLoss": 800.0, "timeoutMetrics": {"cost": 2.0},
                 "budgets": [{"metric": "cost", "alpha": 0.5, "tau": 5.0}], "tauBySegment": {"eu": 500.0}, "stickyFailover": true,
                 "halfLife": 2000.0, "lossRange": {"min": 0.0, "max": 5000.0}, "unit": "ms", "description": "Card payments"}""")
                .forEachEntry((name, value) ->
                        assertThat((Object) experiment.path(name)).as(name).isEqualTo(value));
        browser.click("Overview");
        browser.awaitText(
                "tbody tr", "Loss timeout: 30 seconds", "Losses allowed: 0 to 5,000", "Budgets: cost 5 at alpha 0.5");
        browser.assertText("main").doesNotContain("{", "PT30S", "undefined", "[object");
    }

    private void change(String button, String result, String... labelsAndTexts) {
        for (int i = 0; i < labelsAndTexts.length; i += 2) {
            browser.type(labelsAndTexts[i], labelsAndTexts[i + 1]);
        }
        browser.click(button);
        browser.awaitText(".settings, .muted", result);
    }
}
