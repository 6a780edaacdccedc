package dev.tailbound.contract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.support.Api;
import dev.tailbound.support.Needs;
import dev.tailbound.support.Page;
import dev.tailbound.support.Shell;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Tool;
import dev.tailbound.support.Trial;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** Runs the code that the README and the docs show. */
@Needs({Tool.BASH, Tool.CURL})
class DocumentedCodeTest {
    private static String commandsOf(String page) throws IOException {
        return new Page(Files.readString(Path.of(page))).code("bash");
    }

    @Test
    void theReadmesCurlCommands(@TempDir Path folder) throws IOException {
        Api api = TestService.shared().api();
        Path script = Files.writeString(
                folder.resolve("readme.sh"),
                commandsOf("README.md")
                        .replace("http://localhost:8080", api.url())
                        .replace("llm-provider", "readme"));

        String output = Shell.run(Tool.BASH.path(), "-e", script.toString());

        assertThat(output)
                .contains("\"Zürich\"", "\"status\":\"recorded\"", "\"mean\":212.5")
                .doesNotContain("urn:tailbound:problem");
    }

    @Test
    void theWorkedExampleOfMetricsAndSegments(@TempDir Path folder) throws IOException {
        Api api = TestService.shared().api();
        Path script = Files.writeString(
                folder.resolve("llm.sh"),
                commandsOf("docs/metrics-and-segments.md")
                        .replace("http://localhost:8080", api.url())
                        .replace("\"tau\": 2500", "\"seed\": 1, \"tau\": 2500"));

        String output = Shell.run(Tool.BASH.path(), "-e", script.toString());

        assertThat(output)
                .contains("\"fallbacks\":[\"large\"]", "\"status\":\"recorded\"")
                .doesNotContain("urn:tailbound:problem");
        Trial trial = new Trial(api, "llm");
        assertThat(trial.get("/decisions").expect(200).findValuesAsString("arm"))
                .containsExactly("small", "large");
        assertThat(trial.armStatus("flaky").path("ruledOutBy").asString()).isEqualTo("error");
    }

    @Test
    void aBacktestSaysWhatItsPageShows() throws IOException {
        String commands = commandsOf("docs/backtests.md")
                .replace("http://localhost:8080", TestService.shared().api().url());

        JsonNode job = Api.JSON.readTree(Shell.run(Tool.BASH.path(), "-ec", commands));

        assertThat(job.path("summary").asString() + " " + job.path("conclusion").asString())
                .isEqualToIgnoringWhitespace(new Page(Files.readString(Path.of("docs/backtests.md"))).code("text"));
    }

    @Test
    void theStepsOfARollout(@TempDir Path folder) throws IOException {
        Path script = Files.writeString(
                folder.resolve("rollout.sh"),
                commandsOf("docs/rollout.md")
                        .replace(
                                "http://localhost:8080",
                                TestService.shared().api().url())
                        .replace("checkout", "rollout"));

        assertThat(Shell.run(Tool.BASH.path(), "-e", script.toString()))
                .contains("\"share\":0.9", "\"meanSaved\":null")
                .doesNotContain("urn:tailbound:problem");
    }
}
