package dev.tailbound.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;

public final class Shell {
    private Shell() {}

    public static String run(String... command) {
        return run(Map.of(), List.of(command));
    }

    /** Returns what the command printed, and fails if the command does. */
    public static String run(Map<String, String> environment, List<String> command) {
        try {
            ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
            builder.environment().putAll(environment);
            Process process = builder.start();
            String output = new String(process.getInputStream().readAllBytes(), UTF_8);
            assertThat(process.onExit().join().exitValue())
                    .as("%s%n%s", command, output)
                    .isZero();
            return output;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static Optional<Path> find(String... names) {
        return Stream.of(names)
                .flatMap(name -> Stream.of((System.getenv("PATH") + File.pathSeparator + "/usr/sbin")
                                .split(File.pathSeparator, -1))
                        .map(folder -> Path.of(folder, name)))
                .filter(Files::isExecutable)
                .findFirst();
    }

    /** Skips the calling test, and says so, when a program is missing. CI installs them all, so there it fails. */
    public static Path require(String... names) {
        Optional<Path> found = find(names);
        if (found.isEmpty()) {
            lack(names[0]);
        }
        return found.orElseThrow();
    }

    public static void lack(String tool) {
        assertThat(System.getProperty("test.requireTools"))
                .as("%s must be installed", tool)
                .isNull();
        skip(tool + " is not installed");
    }

    public static void skip(String reason) {
        System.out.println("SKIPPED: " + reason);
        Assumptions.abort(reason);
    }
}
