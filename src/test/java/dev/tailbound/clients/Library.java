package dev.tailbound.clients;

import dev.tailbound.support.Node;
import dev.tailbound.support.Shell;
import dev.tailbound.support.Teardown;
import dev.tailbound.support.Tool;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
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

    public Map<String, String> environment() {
        // Without the last, LiteLLM would fetch its list of prices.
        return Map.of(
                "PYTHONPATH",
                folder().toString(),
                "PYTHONDONTWRITEBYTECODE",
                "1",
                "LITELLM_LOCAL_MODEL_COST_MAP",
                "True");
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
            case PYTHON -> List.of(Tool.PYTHON.path(), file.toString());
            case TYPESCRIPT -> List.of(Tool.NODE.path(), "--max-old-space-size=128", file.toString());
        };
    }

    /** The same for a sample from the docs, which in TypeScript has to be compiled first. */
    List<String> runningSample(String sample) throws IOException {
        return running(
                this == TYPESCRIPT
                        ? compiled(
                                "sample.mts", sample, "--module", "nodenext", "--target", "es2022", "--lib", "esnext")
                        : sample);
    }

    /** The JavaScript that the TypeScript compiler makes of this file, with the installed package and Node's types. */
    String compiled(String name, String program, String... options) throws IOException {
        Path file = Files.writeString(
                Files.createTempDirectory(folder(), "compiled").resolve(name), program);
        Path modules = source().resolve("node_modules");
        List<String> command = new ArrayList<>(
                List.of(Tool.NODE.path(), modules.resolve("typescript/bin/tsc").toString()));
        command.addAll(List.of(
                "--strict",
                "--types",
                "node",
                "--typeRoots",
                modules.resolve("@types").toString(),
                file.toString()));
        command.addAll(List.of(options));
        Shell.run(Map.of(), command);
        return Files.readString(file.resolveSibling(name.replaceFirst("ts$", "js")));
    }

    String driver() throws IOException {
        return Files.readString(source().resolve(
                        switch (this) {
                            case JAVA -> "src/test/java/scenarios/Driver.java";
                            case PYTHON -> "tests/driver.py";
                            case TYPESCRIPT -> "test/driver.mjs";
                        }));
    }

    synchronized Path folder() {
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
            case JAVA ->
                "\"$PROGRAM\" -q -B -f \"$FROM\" install && cp \"$FROM\"/target/tailbound-client.jar $JACKSON .";
            case PYTHON ->
                "cp -r \"$FROM\" source && \"$PROGRAM\" -m pip wheel -q --no-index --no-build-isolation ./source && rm -r source && \"$PROGRAM\" -m pip install -q --no-index --target . ./*.whl";
            case TYPESCRIPT ->
                "(cd \"$FROM\" && \"$PROGRAM\" ci --no-audit --no-fund && \"$PROGRAM\" pack --pack-destination \"$INTO\") && echo {} > package.json && \"$PROGRAM\" install --no-audit --no-fund ./*.tgz && ln -s \"$FROM\"/node_modules/undici node_modules";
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
                        "PROGRAM",
                        installer()),
                List.of("sh", "-c", "cd \"$INTO\" && " + script));
    }

    private String installer() {
        return switch (this) {
            case JAVA -> Shell.MAVEN;
            case PYTHON -> Tool.PYTHON.path();
            case TYPESCRIPT -> Tool.NPM.path();
        };
    }
}
