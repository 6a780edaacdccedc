package dev.tailbound.dashboard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tailbound.support.Api;
import dev.tailbound.support.Needs;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Tool;
import dev.tailbound.support.Trial;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

@Needs({Tool.CHROMIUM, Tool.CHROMEDRIVER})
class ImportPagesTest {
    @RegisterExtension
    final Browser browser = new Browser();

    private final Api api = TestService.shared().api();

    @TempDir
    Path folder;

    private void preview(String page, String text) throws IOException {
        browser.open(api.url() + "/#/" + page);
        browser.field("File of losses")
                .sendKeys(Files.writeString(folder.resolve("calls.csv"), text).toString());
        browser.click("Preview");
    }

    @Test
    void aKnownExportIsReadWithAClick() throws IOException {
        preview(
                "from-file",
                "metric_name,metric_value,expected_response,name,status\n"
                        + "http_req_duration,100,true,broken,200\nhttp_req_duration,1,false,broken,503\nhttp_reqs,1,true,broken,200\nhttp_req_duration,200,true,sound,200\n"
                                .repeat(30));
        browser.awaitText(".failed", "looks like an export of k6");
        browser.click("More choices");
        browser.screenshots("import-refused");
        browser.eventually(() -> browser.find(".suggestions button").click());
        browser.awaitText(".preview", "broken\t60\t30\t30\t350", "it would choose sound");
        browser.screenshots("import-k6");
        browser.type("Key", "from-k6");
        browser.click("Create and import");
        browser.eventually(() -> assertThat(new Trial(api, "from-k6")
                        .armStatus("broken")
                        .path("mean")
                        .asDouble(0))
                .isCloseTo(350, within(1e-6)));
    }

    @Test
    void theAdviceInAWarningIsFollowedWithAClick() throws IOException {
        Trial trial = api.create("'arms': ['a'], 'tau': 100");
        preview("experiments/" + trial.key() + "?tab=settings", "arm,loss,status\na,50,200\na,1,503\n");
        browser.awaitText(".preview", "choose “A call failed when: status>=500”");
        browser.click("Count status>=500 as failed");
        browser.awaitText(".preview", "a\t2\t1\t0\t175");
        browser.click("Import these losses");
        browser.eventually(
                () -> assertThat(trial.armStatus("a").path("failed").asInt()).isEqualTo(1));
    }
}
