package dev.tailbound.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.support.Api;
import dev.tailbound.support.KeyedService;
import dev.tailbound.support.Needs;
import dev.tailbound.support.TestDatabase;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Tool;
import dev.tailbound.support.Trial;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

@Needs({Tool.CHROMIUM, Tool.CHROMEDRIVER})
class ExperimentPagesTest {
    private static final String MARKUP = "<img src=x onerror=alert(1)>";

    @RegisterExtension
    final Browser browser = new Browser();

    private final Api api = TestService.shared().api();

    private void open(Trial trial) {
        browser.open(trial.api().url() + "/#/experiments/" + trial.key());
    }

    @Test
    void aNewcomerRunsTheDemoAndPagesThroughTheList() {
        try (TestService empty = TestService.start(TestDatabase.create())) {
            browser.open(empty.api().url());
            browser.awaitText("main", "No experiments yet");
            browser.click("Run a demo");

            browser.awaitText(".headline", "Use steady.");
            browser.assertText(".reasons").contains("bargain is cheaper on average");
            browser.assertText("tbody tr").containsPattern("bargain\\s+Pin\\s+Retire\\s+Reset\\s+Deceiver");
            browser.screenshots("demo");
            browser.click("Analysis");
            browser.awaitText(".what-if output", "bargain");
            browser.assertText(".what-if output").doesNotContain("costs nothing");
            browser.screenshots("demo-analysis");
            browser.click("Overview");

            browser.click("Break this arm");
            browser.awaitText(".verdict.bad", "steady is down.", "since", "and premium got");
            browser.click("Heal it");
            browser.awaitText("tbody tr", "steady got better");
            // It is recommended only once it is proven again, which takes further calls.
            browser.awaitText(".demo", "The best so far is steady.");
            browser.click("Stop");

            browser.click("Experiments");
            browser.awaitText("tbody tr", "demo-", "steady", "to the recommended arm");

            IntStream.range(10, 30).forEach(n -> empty.api().create("'key': 'x" + n + "', 'arms': ['a'], 'tau': 1"));
            browser.click("Next page");
            browser.eventually(() -> browser.assertText("tbody th").isEqualTo("x29"));
            browser.type("Search by key", "X12");
            browser.eventually(() -> browser.assertText("tbody th").isEqualTo("x12"));
        }
    }

    @Test
    void anAdminCreatesUploadsRebudgetsPinsAndDeletes(@TempDir Path folder) throws IOException {
        Trial trial = new Trial(api, "from-the-browser");
        browser.open(api.url() + "/#/new");
        browser.type("Key", trial.key());
        browser.type("Arms", MARKUP + "\n Zürich \n");
        browser.type("Budget (tau)", "50");
        browser.type("Tail (alpha)", "95");
        browser.click("Create");
        browser.awaitText(".failed", "send 0.95");
        assertThat(browser.script("document.activeElement.name")).isEqualTo("alpha");
        browser.type("Tail (alpha)", "0.5");
        browser.click("Create");
        browser.awaitText(".verdict", "Nothing is known yet", "Waiting for the first decision");
        browser.click("Settings");

        String rows = "Arm;Loss\r\n" + (MARKUP + ";0,5\r\n" + MARKUP + ";60\r\nZürich;40\r\nZürich;41\r\n").repeat(100);
        upload(Files.writeString(folder.resolve("bad.csv"), rows + "Zürich;slow\r\n"));
        browser.awaitText(".failed", "line 402", "Nothing was imported");
        upload(Files.writeString(folder.resolve("good.csv"), rows, StandardCharsets.ISO_8859_1));
        browser.awaitText(".preview tbody", "Zürich", "200", "40.5");
        assertThat(trial.status().path("imported").asInt()).isZero();
        browser.click("Import these losses");
        browser.awaitText(".outcome", "Imported 400 losses");
        browser.click("Overview");
        browser.awaitText(".verdict", "Use Zürich.", MARKUP + " is cheaper on average, but its risk is 60.");
        browser.click("Analysis");
        browser.awaitText(".marks .name", MARKUP);

        browser.click("Settings");
        browser.type("Budget (tau)", "20");
        browser.click("Change budget");
        browser.awaitText(".headline", "No arm is within budget. Zürich is the least risky.");
        browser.click("Overview");
        browser.clickInRow(MARKUP, "Pin");
        browser.confirm();
        browser.awaitText(".notice", "every decision goes to " + MARKUP);
        assertThat(Trial.arm(trial.decideMany(30).get(0))).isEqualTo(MARKUP);
        browser.awaitText(".legend .arm", MARKUP);
        browser.assertText("tbody th").contains(MARKUP);
        assertThat(browser.script("document.querySelectorAll('main img').length"))
                .isEqualTo(0L);

        browser.click("Settings");
        browser.click("Delete experiment");
        browser.confirm();
        browser.awaitText("h1", "Experiments");
        trial.get("").expect(404);
    }

    private void upload(Path file) {
        browser.field("File of losses").sendKeys(file.toString());
        browser.click("Preview");
    }

    @Test
    void twoHundredArmsFitAPhoneAndAnswerToTheKeyboard() {
        List<String> arms =
                IntStream.range(0, 200).mapToObj(arm -> "route " + arm).toList();
        api.post("/v1/experiments", Map.of("key", "crowd", "arms", arms, "tau", 150, "seed", 0))
                .expect(201);
        Trial trial = new Trial(api, "crowd");
        trial.importCsv(IntStream.range(0, 400)
                        .mapToObj(row -> arms.get(row / 2) + "," + (row / 2 + row % 2 * 10))
                        .collect(Collectors.joining("\n", "arm,loss\n", "")))
                .expect(200);
        trial.decideMany(100);
        browser.emulate(360, "dark");
        open(trial);
        browser.click("Analysis");

        browser.find(".risk-map").sendKeys(Keys.END, Keys.ARROW_LEFT);
        browser.awaitText(".readout", "route 198: over budget. Mean 203, risk 208.");
        assertThat(browser.script("document.querySelectorAll('.marks .marker').length"))
                .isEqualTo(200L);
        assertThat(browser.script("document.documentElement.scrollWidth <= document.documentElement.clientWidth"))
                .isEqualTo(true);
        assertThat(browser.script("getComputedStyle(document.body).backgroundColor"))
                .isEqualTo("rgb(15, 22, 27)");
        browser.screenshots("crowd");
        browser.awaitText(".marks .caption", "further out");
        browser.find(".chart-head input").sendKeys(Keys.SPACE);
        browser.eventually(() -> browser.assertText(".marks .caption").doesNotContain("further out"));
        browser.emulate(1280, "dark");
        browser.click("Overview");
        browser.click("Show all 200 arms");

        browser.find(".table").sendKeys(Keys.TAB);
        browser.press(Keys.TAB, Keys.TAB, Keys.ENTER, Keys.ENTER);
        browser.assertText(".arms tbody .arm")
                .startsWith("route 199\nroute 198\n")
                .hasLineCount(200);
        trial.decide();
        browser.awaitText(".figures", "101");
        assertThat(browser.script("document.activeElement.textContent")).isEqualTo("Mean");
        browser.assertText("[aria-sort=descending]").isEqualTo("Mean");
    }

    @Test
    void itPollsWithEntityTagsAndSaysWhenItsDataIsStaleOrGone() {
        Trial trial = api.create("'arms': ['a', 'b'], 'tau': 5");
        trial.play(100, 10, Trial.gaussians(0, 1, 1, 2, 1));
        open(trial);
        browser.click("Settings");
        browser.type("Budget (tau)", "7");
        browser.eventually(() -> assertThat(
                        browser.script(
                                "performance.getEntriesByType('resource').some(each => each.responseStatus === 304 && each.name.endsWith('/status'))"))
                .isEqualTo(true));

        browser.block("*");
        try {
            browser.awaitText("[role=alert]", "Stale", "does not answer");
            browser.assertText(".settings").contains("Half-life\nNone");
            browser.screenshot("stale");
        } finally {
            browser.block();
        }
        trial.patch("{'halfLife': 123}").expect(200);
        browser.awaitText(".settings", "123");
        browser.assertText("[role=alert]").isEmpty();
        assertThat(browser.field("Budget (tau)").getDomProperty("value")).isEqualTo("7");

        api.delete(trial.path()).expect(204);
        browser.awaitText(".empty", trial.key(), "See all experiments");
        browser.assertText(".headline").isEmpty();
    }

    @Test
    void itAsksForAKeyAndShowsAReaderNoControls() {
        open(KeyedService.as("admin").create("'arms': ['a'], 'tau': 1"));
        browser.type("API key or JWT", "not-a-key-of-this-service\n");
        browser.awaitText(".failed", "does not know that key");
        browser.screenshots("sign-in");
        browser.type("API key or JWT", KeyedService.key("reader") + "\n");
        browser.awaitText(".headline", "Nothing is known yet");
        browser.assertText("button").doesNotContain("Pin", "Retire");
        browser.click("Settings");
        browser.awaitText("main", "Changing them needs an admin key");
        browser.assertText("button").doesNotContain("Change budget", "Delete");

        browser.click("Sign out");
        browser.type("API key or JWT", KeyedService.key("admin") + "\n");
        browser.awaitText("button", "Change budget");
    }

    @Test
    void thePolicyBlocksInlineScriptsAndOtherHosts() {
        for (String page : List.of("/", "/index.html")) {
            assertThat(api.unchecked().get(page).header("Content-Security-Policy"))
                    .contains("default-src 'none'", "script-src 'self'")
                    .doesNotContain("unsafe", "http", "*");
        }
    }
}
