package dev.tailbound.clients;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.support.Needs;
import dev.tailbound.support.Shell;
import dev.tailbound.support.Tool;
import dev.tailbound.support.Trial;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Needs({Tool.PYTHON, Tool.PIP, Tool.SETUPTOOLS, Tool.WHEEL})
class PythonLibraryTest extends LibraryChecks {
    PythonLibraryTest() {
        super(Library.PYTHON, "python");
    }

    @Override
    Map<String, String> proxySettings(URI proxy) {
        return Map.of("http_proxy", proxy.toString(), "no_proxy", "");
    }

    @ParameterizedTest
    @CsvSource({"README.md, llm-provider, 2", "docs/integration.md, answers, 4"})
    @Needs({Tool.BASH, Tool.CURL})
    void theManualsSamplesRun(Path page, String key, int calls) throws IOException {
        runSamples(page, key, calls);
    }

    @Test
    @Needs({Tool.BASH, Tool.LITELLM})
    void theSamplesForLiteLlmRun() throws IOException {
        runSamples(Path.of("docs/litellm.md"), "llm", 1);
    }

    @Test
    void itsOwnTestsPass() {
        runTests("test_library.py");
    }

    @Test
    void aForkedChildSendsItsOwnReportsAndNoneOfItsParents() throws IOException {
        Trial trial = admin.create("'arms': ['a'], 'tau': 900");
        try (Network network = new Network(admin.url());
                Driver driver = new Driver(Library.PYTHON)) {
            network.become("closed");
            driver.tell(opening(network.url(), trial));
            driver.tell("{'do': 'run', 'calls': 100}");
            driver.tell("{'do': 'fork', 'calls': 7}");
            network.become("up");

            assertThat(driver.tell("{'do': 'join'}").path("exitCode").asInt()).isZero();
            assertThat(driver.tell("{'do': 'flush', 'millis': 60000}")
                            .path("flushed")
                            .asBoolean())
                    .isTrue();
        }
        assertThat(trial.status().path("losses").asInt()
                        + trial.status().path("imported").asInt())
                .isEqualTo(107);
    }

    @Test
    @Needs(Tool.GIT)
    void thePythonLibraryInstallsFromAGitUrl(@TempDir Path folder) {
        if (!Files.exists(Path.of(".git"))) {
            Shell.skip("this is no git checkout");
        }

        Shell.run(
                Tool.PYTHON.path(),
                "-m",
                "pip",
                "install",
                "-q",
                "--no-index",
                "--no-build-isolation",
                "--target",
                folder.toString(),
                "git+" + Path.of("").toAbsolutePath().toUri() + "#subdirectory=clients/python");

        assertThat(Shell.run(
                        Map.of("PYTHONPATH", folder.toString()),
                        List.of(Tool.PYTHON.path(), "-c", "import tailbound; print(tailbound.__file__)")))
                .contains(folder.toString());
    }

    @Test
    @Needs(Tool.LITELLM)
    void theCallbackRoutesTheRealRouter() {
        runTests("test_litellm.py");
    }

    @Test
    @Needs({Tool.LITELLM, Tool.LITELLM_PROXY})
    void theCallbackRoutesTheRealProxy() {
        runTests("test_litellm_proxy.py");
    }

    private void runTests(String file) {
        assertThat(Shell.run(environment(), List.of(Tool.PYTHON.path(), "clients/python/tests/" + file)))
                .containsPattern("Ran [1-9]\\d* tests");
    }
}
