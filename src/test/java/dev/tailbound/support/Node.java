package dev.tailbound.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.util.FileSystemUtils;

/** Tailbound as a real process, with a 256 MB heap, in a folder of its own outside the checkout. */
public final class Node implements AutoCloseable {
    public static final Path JAR = Path.of("target/tailbound.jar").toAbsolutePath();
    public static final String JAVA =
            Path.of(System.getProperty("java.home"), "bin", "java").toString();

    /** These options more than halve the start-up, which is most of what the tests of real processes spend. */
    private static final List<String> QUICK_START = List.of(
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "-Xms256m",
            "-XX:MetaspaceSize=200m",
            "-XX:+UnlockDiagnosticVMOptions",
            "-XX:-BytecodeVerificationRemote");

    private static final Pattern READY = Pattern.compile("Tailbound is ready\\. API http://[^/]+:(\\d+)/");

    private final Process process;
    private final Path log;
    private final Path folder;

    /** The jar as the image holds it, with its libraries beside it. It starts a third sooner that way. */
    private static final class Unpacked {
        static final Path MAIN_JAR = unpack();

        private static Path unpack() {
            Path folder = Path.of(
                            "target/unpacked",
                            String.valueOf(ProcessHandle.current().pid()))
                    .toAbsolutePath();
            Teardown.own(() -> FileSystemUtils.deleteRecursively(folder));
            Shell.run(JAVA, "-Djarmode=tools", "-jar", JAR.toString(), "extract", "--destination", folder.toString());
            return folder.resolve(JAR.getFileName());
        }
    }

    private Node(Process process, Path log, Path folder) {
        this.process = process;
        this.log = log;
        this.folder = folder;
    }

    /** Returns at once; {@link #api} waits until the service is ready. */
    public static Node launch(Path folder, Map<String, String> environment) {
        return launch(Unpacked.MAIN_JAR, folder, environment);
    }

    public static Node launch(Path jar, Path folder, Map<String, String> environment) {
        List<String> command = new ArrayList<>(List.of(JAVA, "-Xmx256m", "-XX:+ExitOnOutOfMemoryError"));
        command.addAll(QUICK_START);
        command.addAll(List.of("-jar", jar.toString()));
        return launch(command, folder, environment);
    }

    public static Node launch(List<String> command, Path folder, Map<String, String> environment) {
        try {
            Path log = Files.createTempFile(folder, "node", ".log");
            ProcessBuilder builder = new ProcessBuilder(command)
                    .directory(folder.toFile())
                    .redirectErrorStream(true)
                    .redirectOutput(log.toFile());
            builder.environment().keySet().removeIf(name -> name.matches("(SPRING|TAILBOUND|SERVER)_.*"));
            builder.environment().put("SERVER_PORT", "0");
            builder.environment().putAll(environment);
            return new Node(builder.start(), log, folder);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public int port() {
        await().pollDelay(Duration.ZERO)
                .atMost(Duration.ofMinutes(3))
                .until(() -> !process.isAlive() || READY.matcher(log()).find());
        Matcher ready = READY.matcher(log());
        assertThat(ready.find()).as(log()).isTrue();
        return Integer.parseInt(ready.group(1));
    }

    public Api api() {
        return Api.at(port());
    }

    public Path dataDirectory() {
        return folder.resolve("tailbound-data");
    }

    public long pid() {
        return process.pid();
    }

    public String log() {
        try {
            return new String(Files.readAllBytes(log), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public void signal(String name) {
        Shell.run("sh", "-c", "kill -" + name + " " + process.pid());
    }

    public void kill() {
        process.destroyForcibly();
        exitCode();
    }

    public int exitCode() {
        return process.onExit().orTimeout(3, TimeUnit.MINUTES).join().exitValue();
    }

    @Override
    public void close() {
        process.destroy();
        try {
            exitCode();
        } finally {
            process.destroyForcibly();
        }
    }
}
