package dev.tailbound.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.support.Api;
import dev.tailbound.support.Needs;
import dev.tailbound.support.RealLosses;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Tool;
import dev.tailbound.support.Trial;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;
import tools.jackson.databind.JsonNode;

@Needs({Tool.CHROMIUM, Tool.CHROMEDRIVER})
class OnCallPagesTest {
    @RegisterExtension
    final Browser browser = new Browser();

    private final Api api = TestService.shared().api();

    private void open(Trial trial) {
        browser.open(api.url() + "/#/experiments/" + trial.key());
    }

    @Test
    void anOutageFromStartToEnd() {
        Trial trial =
                api.create("'key': 'zz-checkout', 'arms': ['acme', 'borealis', 'cobalt'], 'tau': 400, 'unit': 'ms'");
        ToDoubleFunction<String> healthy = Trial.gaussians(1, 200, 30, 260, 30, 320, 30);
        trial.play(1500, 50, healthy);
        open(trial);
        browser.awaitText(".headline", "Use acme.");

        trial.play(600, 20, arm -> arm.equals("acme") ? 5000 : healthy.applyAsDouble(arm));
        browser.awaitText(".verdict.bad", "Needs attention", "acme is down.", "Since", "and borealis got", "Retire it");
        browser.assertText(".arms tbody tr:first-child").contains("acme", "Down");
        browser.screenshots("outage");
        browser.click("Analysis");
        browser.click("Clock time instead of rounds");
        browser.assertText(".legend").doesNotContain("Round");

        browser.click("Experiments");
        browser.type("Search by key", "zz-");
        browser.awaitText("tbody tr:first-child", "zz-checkout", "acme is down");
        browser.screenshots("list");
        browser.click("zz-checkout");

        trial.play(340, 20, healthy);
        browser.awaitText(".verdict.unsure", "Recent calls were over budget");
        browser.assertText("tbody tr").contains("acme got worse", "acme got better");
        trial.play(1500, 100, healthy);
        browser.awaitText(".verdict", "Use acme.", "Within budget");
    }

    @Test
    void anOutageThatAResetEndedIsNotShownAsARecovery() {
        Trial trial = api.unchecked().create("'arms': ['acme', 'borealis'], 'tau': 600, 'unit': 'ms'");
        trial.play(300, 20, Trial.gaussians(1, 200, 30, 260, 30));
        trial.play(100, 20, arm -> arm.equals("acme") ? 5000 : 260);
        trial.post("/resets", "{'arms': ['acme']}").expect(200);

        browser.open(api.url() + "/#/experiments/" + trial.key());

        browser.awaitText("tbody tr", "acme got worse", "acme is no longer down", "No recovery was seen");
        browser.screenshots("cleared");
    }

    @Test
    void anArmThatKeepsRefusingIsNamed() {
        Trial trial = api.unchecked()
                .create(
                        "'arms': ['acme', 'borealis'], 'tau': 4000, 'unit': 'ms', 'limits': {'borealis': {'maxRate': {'calls': 9000, 'per': 'PT1M'}}}");
        trial.play(200, 50, Trial.gaussians(1, 200, 30, 260, 30));
        for (int call = 0; call < 100; call++) {
            JsonNode decision = trial.decide();
            trial.post(
                            "/losses",
                            Trial.arm(decision).equals("acme")
                                    ? Map.of("decisionId", decision.path("id"), "failed", true, "retryAfter", 0)
                                    : Trial.loss(decision, 260))
                    .expect(201);
        }
        trial.patch("{'baseline': {'share': 0.1, 'weights': {'borealis': 1}}}").expect(200);
        open(trial);

        browser.awaitText(".verdict.bad", "acme keeps refusing calls.", "and borealis got");
        browser.assertText(".arms tbody").contains("Refusing");
        browser.assertText(".lift").contains("The saving is not known");
        browser.screenshots("refusing");
    }

    @Test
    void aDamagedExperimentLeavesTheListWorkingAndIsRebuilt() {
        Trial trial = api.create("'key': 'yy-damaged', 'arms': ['acme'], 'tau': 400");
        api.create("'key': 'yy-whole', 'arms': ['acme'], 'tau': 400");
        trial.play(20, 20, arm -> 200);
        TestService.shared()
                .database()
                .jdbc()
                .update("DELETE FROM evidence USING experiment WHERE id = experiment_id AND key = ?", trial.key());
        trial.patch("{'tau': 300}").expect(200);

        browser.open(api.url() + "/");
        browser.type("Search by key", "yy-");
        browser.awaitText("tbody tr:first-child", "yy-whole");
        browser.assertText(".notice[role=alert]:not([hidden])").contains("yy-damaged cannot be read");
        browser.screenshots("damaged-list");
        browser.click("yy-damaged");
        browser.awaitText(".empty", "missing or out of date");
        browser.screenshots("damaged");

        browser.click("Rebuild from the log");
        browser.confirm();
        browser.awaitText("tbody tr", "rebuilt from its log", "20 decisions");
    }

    @Test
    void aTieAndAThinArmAreCalledThatAndAnAdminChangesTheArms() {
        Trial trial = api.create("'arms': ['a', 'b'], 'tau': 20, 'safeguards': false");
        trial.play(2000, 200, Trial.gaussians(1, 10, 1, 10, 1));
        open(trial);
        browser.awaitText(".headline", "cannot be told apart");

        browser.click("Settings");
        browser.type("New arm", "c, d");
        browser.click("Add");
        browser.confirm();
        browser.awaitText(".outcome", "Added c, d");
        browser.click("Overview");
        trial.importCsv("arm,loss\nc,8\nc,9").expect(200);
        browser.eventually(() -> browser.assertText(".arms tbody tr")
                .containsPattern("c\\s+Pin\\s+Retire\\s+Reset\\s+Too little evidence\\s+–\\s+8.5")
                .doesNotContain("Best"));
        browser.screenshots("tie");

        browser.clickInRow("c", "Reset");
        browser.confirm();
        browser.awaitText(".outcome", "Reset c");
        browser.clickInRow("c", "Retire");
        browser.dismiss();
        assertThat(trial.get("").expect(200).path("retiredArms")).isEmpty();
        browser.clickInRow("c", "Retire");
        browser.confirm();
        browser.awaitText(".arms", "Retired", "Bring back");
        browser.awaitText("tbody tr", "Arms: a, b, c, d", "Arms were reset");
        browser.click("Settings");
        browser.click("Switch safeguards on");
        browser.awaitText("button", "Switch safeguards off");
        assertThat(trial.get("").expect(200).path("retiredArms").toString()).isEqualTo("[\"c\"]");
        assertThat(trial.armStatus("c").path("evidence").asInt()).isZero();
    }

    @Test
    void aFileBecomesAnExperimentWhoseBudgetCanBeTried(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(
                folder.resolve("calls.csv"),
                "provider,ms,status\n"
                        + "steady,200,200\nsteady,220,200\nspiky,100,200\nspiky,100,200\nspiky,100,200\nspiky,400,200\nspiky,,504\n"
                                .repeat(100));
        browser.open(api.url() + "/#/from-file");
        browser.field("File of losses").sendKeys(file.toString());
        browser.click("Preview");
        browser.awaitText(".failed", "Choose “Loss column: ms”");
        browser.choose("Loss column", "ms");
        browser.click("Preview");
        browser.awaitText(".preview", "100 rows, from line 8", "it would choose steady");
        browser.screenshots("from-file");
        browser.type("Key", "from-a-file");
        browser.click("Create and import");
        browser.click("Analysis");
        browser.awaitText(".what-if output", "steady wins", "costs 35 in mean loss");
        Trial trial = new Trial(api, "from-a-file");

        browser.find("#what-if").sendKeys(Keys.END);
        browser.awaitText(".what-if output", "spiky wins", "costs nothing");
        assertThat(trial.status().path("recommendedArm").asString()).isEqualTo("steady");
        browser.click("Apply this budget");
        browser.eventually(() ->
                assertThat(trial.status().path("recommendedArm").asString()).isEqualTo("spiky"));
    }

    @Test
    void metricsAreSetUpInTheFormAndEachSegmentHasItsView() {
        browser.open(api.url() + "/#/new");
        Map.of(
                        "Key",
                        "tiers",
                        "Arms",
                        "large\nsmall",
                        "Budget (tau)",
                        "2500",
                        "Unit (optional)",
                        "ms",
                        "Metric to minimise (optional)",
                        "cost",
                        "Loss timeout (optional)",
                        "30",
                        "Loss of a timeout",
                        "9000")
                .forEach(browser::type);
        browser.click("Add a budget for another metric");
        browser.type("Metric", "error");
        browser.type("Its budget", "0.05");
        browser.screenshots("create");
        browser.click("Create");
        browser.click("Settings");
        browser.awaitText(".settings", "Budget for error", "30 seconds");
        Random random = new Random(1);
        new Trial(api, "tiers")
                .importCsv(
                        "?segmentColumn=tenant",
                        IntStream.range(0, 20_000)
                                .mapToObj(row -> "%s,%s,%d,%d,%s"
                                        .formatted(
                                                row % 2 == 0 ? "large" : "small",
                                                (row % 100 == 1 ? 4000 : 1500) + 200 * random.nextGaussian(),
                                                4 - 3 * (row % 2),
                                                random.nextInt(100) == 0 ? 1 : 0,
                                                row % 100 < 2 ? "<b>a/b</b> 100%" : "tenant " + row % 100 / 2))
                                .collect(Collectors.joining("\n", "arm,loss,cost,error,tenant\n", ""))
                                .getBytes(UTF_8))
                .expect(200);

        browser.click("Analysis");
        browser.choose("Budget shown", "error");
        browser.awaitText(".axis-title", "Mean cost", "Risk of error");
        browser.click("Overview");
        browser.awaitText("button", "Show all 50 segments");
        browser.screenshots("segments");
        browser.click("<b>a/b</b> 100%");
        browser.awaitText("main", "tiers: <b>a/b</b> 100%", "learns from its own calls", "large is the best so far");
    }

    @Test
    void theMapOfRealLatenciesKeepsItsContendersApart() throws IOException {
        Map<String, List<Double>> samples = Files.readAllLines(RealLosses.file("llm_ttft.csv")).stream()
                .skip(1)
                .map(line -> line.split(",", -1))
                .collect(Collectors.groupingBy(
                        cells -> cells[0],
                        TreeMap::new,
                        Collectors.mapping(cells -> Double.valueOf(cells[1]), Collectors.toList())));
        api.post(
                        "/v1/experiments",
                        Map.of("key", "llm-real", "arms", samples.keySet(), "tau", 380, "unit", "ms", "seed", 1))
                .expect(201);
        Trial trial = new Trial(api, "llm-real");
        Random random = new Random(1);
        trial.play(
                5000,
                100,
                arm -> samples.get(arm).get(random.nextInt(samples.get(arm).size())));

        open(trial);

        browser.eventually(() -> browser.assertText(".arms tbody .arm").hasLineCount(11));
        browser.click("Analysis");
        browser.awaitText(".marks", "groq_70b", "anyscale_13b", "further out");
        browser.screenshots("llm");
    }
}
