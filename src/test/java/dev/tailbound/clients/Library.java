package dev.tailbound.clients;

import dev.tailbound.support.Node;
import dev.tailbound.support.Shell;
import dev.tailbound.support.Teardown;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.util.FileSystemUtils;

/** A client library, packaged here and installed in a folder outside the checkout when it is first needed. */
public enum Library {
    JAVA,
    PYTHON,
    TYPESCRIPT;

    private static final Map<Library, Path> INSTALLED = new EnumMap<>(Library.class);

    Path source() {
        return Path.of("clients", name().toLowerCase(Locale.ROOT)).toAbsolutePath();
    }

    /** The one that {@code -Dtest.python} names, which may also have LiteLLM. */
    public static String python() {
        String named = System.getProperty("test.python");
        return named != null ? named : Shell.require("python3").toString();
    }

    public static void requireModule(String module) {
        if (!Shell.run(python(), "-c", "import importlib.util as u; print(bool(u.find_spec('" + module + "')))")
                .contains("True")) {
            Shell.lack(module + " for " + python());
        }
    }

    public Map<String, String> environment() {
        return Map.of("PYTHONPATH", folder().toString(), "PYTHONDONTWRITEBYTECODE", "1");
    }

    /** The command that runs this program against the installed package. */
    List<String> running(String program) throws IOException {
        Path file = Files.writeString(
                Files.createTempDirectory(folder(), "program")
                        .resolve(List.of("Program.java", "program.py", "program.mjs")
                                .get(List.of(values()).indexOf(this))),
                program);
        return switch (this) {
            case JAVA ->
                List.of(Node.JAVA, "-Xmx128m", "-cp", folder().resolve("*").toString(), file.toString());
            case PYTHON -> List.of(python(), file.toString());
            case TYPESCRIPT -> List.of("node", "--max-old-space-size=128", file.toString());
        };
    }

    String driver() throws IOException {
        return Files.readString(source().resolve(
                        switch (this) {
                            case JAVA -> "src/test/java/scenarios/Driver.java";
                            case PYTHON -> "tests/driver.py";
                            case TYPESCRIPT -> "test/driver.mjs";
                        }));
    }

    private synchronized Path folder() {
        if (!INSTALLED.containsKey(this)) {
            try {
                Path folder = Files.createTempDirectory("tailbound-client");
                Teardown.own(() -> FileSystemUtils.deleteRecursively(folder));
                install(folder);
                INSTALLED.put(this, folder);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return INSTALLED.get(this);
    }

    private void install(Path folder) throws IOException {
        String script = switch (this) {
            case JAVA -> {
                Shell.require("mvn");
                yield "mvn -q -B -f \"$FROM\" verify && cp \"$FROM\"/target/tailbound-client.jar $JACKSON .";
            }
            case PYTHON -> {
                requireModule("pip");
                requireModule("setuptools");
                yield "cp -r \"$FROM\" source && \"$PYTHON\" -m pip wheel -q --no-index --no-build-isolation ./source && rm -r source && \"$PYTHON\" -m pip install -q --no-index --target . ./*.whl";
            }
            case TYPESCRIPT -> {
                Shell.require("npm");
                yield "(cd \"$FROM\" && npm ci --no-audit --no-fund && npm pack --pack-destination \"$INTO\") && echo {} > package.json && npm install --no-audit --no-fund ./*.tgz";
            }
        };
        String jackson = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                .filter(jar -> jar.matches(".*(tools.jackson.core|jackson-annotations|jspecify).*"))
                .collect(Collectors.joining(" "));
        Shell.run(
                Map.of(
                        "FROM",
                        source().toString(),
                        "INTO",
                        folder.toString(),
                        "JACKSON",
                        jackson,
                        "PYTHON",
                        this == PYTHON ? python() : ""),
                List.of(Shell.require("bash").toString(), "-c", "cd \"$INTO\" && " + script));
    }
}
