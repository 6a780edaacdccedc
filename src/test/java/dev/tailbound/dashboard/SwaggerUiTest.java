package dev.tailbound.dashboard;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.support.Api;
import dev.tailbound.support.KeyedService;
import dev.tailbound.support.Needs;
import dev.tailbound.support.Tool;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import tools.jackson.databind.JsonNode;

@Needs({Tool.CHROMIUM, Tool.CHROMEDRIVER})
class SwaggerUiTest {
    @RegisterExtension
    final Browser browser = new Browser();

    @Test
    void authorizeAndThenTryOutTheExamples() {
        browser.open(KeyedService.SERVICE.api().url() + "/swagger-ui.html");
        browser.find("button.authorize").click();
        browser.find("#auth-bearer-value").sendKeys(KeyedService.key("admin"), Keys.ENTER);
        browser.find(".btn-done").click();

        execute(expand("Experiments-createExperiment"), 201);
        String id = execute(expand("Decisions-decide"), 201).path("id").asString();
        String report = expand("Decisions-reportLoss");
        WebElement body = browser.find(report + "textarea");
        String pasted = body.getDomProperty("value").replace("paste-the-id-of-a-decision", id);
        body.sendKeys(Keys.chord(Keys.CONTROL, "a"), pasted);
        execute(report, 201);

        assertThat(execute(expand("Status-getStatus"), 200).at("/served/mean").asDouble())
                .isEqualTo(212.5);
        KeyedService.as("admin").delete("/v1/experiments/llm-provider").expect(204);
    }

    private String expand(String operation) {
        String block = "#operations-" + operation + " ";
        browser.find(block + ".opblock-summary-control").click();
        return block;
    }

    private JsonNode execute(String block, int status) {
        browser.eventually(() -> browser.find(block + ".execute").click());
        browser.awaitText(block + ".live-responses-table tbody .response-col_status", String.valueOf(status));
        return Api.JSON.readTree(browser.find(block + ".live-responses-table .highlight-code pre")
                .getText());
    }
}
