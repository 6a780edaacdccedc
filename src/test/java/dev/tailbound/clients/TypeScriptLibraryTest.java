package dev.tailbound.clients;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.support.Needs;
import dev.tailbound.support.Shell;
import dev.tailbound.support.Tool;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Needs({Tool.NODE, Tool.NPM})
class TypeScriptLibraryTest extends LibraryChecks {
    private static final Library LIBRARY = Library.TYPESCRIPT;

    TypeScriptLibraryTest() {
        super(LIBRARY, "ts");
    }

    @Override
    Map<String, String> proxySettings(URI proxy) {
        return Map.of("HTTP_PROXY", proxy.toString(), "http_proxy", proxy.toString(), "no_proxy", "");
    }

    @Test
    @Needs(Tool.OPENSSL)
    void itsOwnTestsPass() throws IOException {
        Map<String, String> environment = environment();
        environment.put("OPENSSL", Tool.OPENSSL.path());
        environment.put(
                "EXPERIMENT", admin.create("'arms': ['a', 'b'], 'tau': 900").key());

        String tests = Files.readString(LIBRARY.source().resolve("test/library.test.mjs"));

        assertThat(Shell.run(environment, LIBRARY.running(tests))).containsPattern("pass [1-9]");
    }

    @ParameterizedTest
    @ValueSource(strings = {"commonjs", "node16"})
    void itCompilesAndRunsAsCommonJs(String module) throws IOException {
        String program = """
                import { Tailbound } from "tailbound";
                Tailbound.offline().experiment("llm", { fallback: ["acme"] }).run((call) => call.arm).then(console.log);
                """;

        Path file = Files.writeString(
                LIBRARY.folder().resolve(module + ".cjs"), LIBRARY.compiled("program.ts", program, "--module", module));

        assertThat(Shell.run(Map.of(), List.of(Tool.NODE.path(), file.toString())))
                .isEqualTo("acme\n");
    }
}
