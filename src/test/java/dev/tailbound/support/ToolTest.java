package dev.tailbound.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ToolTest {
    @TempDir
    Path folder;

    private void install(String name, String script) throws IOException {
        Path program = Files.writeString(folder.resolve(name), "#!/bin/sh\n" + script + "\n");
        assertThat(program.toFile().setExecutable(true)).isTrue();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            echo nginx version: nginx/1.22.1 >&2 |
            echo nginx/1.20.0                    |
            echo nginx/1.9.15                    | Install nginx 1.20 or later; this machine has 1.9.15.
            echo needs libssl 3.0; exit 1        | Install nginx 1.20 or later; none was found.
            """)
    void aToolMustRunAndBeNewEnough(String script, String fault) throws IOException {
        install("nginx", script);

        assertThat(Tool.NGINX.faultOn(folder.toString())).isEqualTo(Optional.ofNullable(fault));
    }

    @Test
    void aDriverMustBeAsNewAsItsBrowser() throws IOException {
        install("google-chrome", "echo Google Chrome 140.0.7339.80");
        install("chromedriver", "echo ChromeDriver 139.0.7258.5");

        assertThat(Tool.CHROMEDRIVER.faultOn(folder.toString()))
                .contains("Install ChromeDriver 140 or later; this machine has 139.0.7258.5.");
    }

    @Test
    void aTestCannotUseAToolThatItHasNotDeclared() {
        assertThatThrownBy(Tool.CURL::path).hasMessageContaining("@Needs");
        assertThatThrownBy(() -> Shell.run("curl", "--version")).hasMessageContaining("has to come from Tool");
    }
}
