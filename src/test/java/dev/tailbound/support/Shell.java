package dev.tailbound.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Assumptions;

public final class Shell {
    /** The Maven that runs these tests. */
    public static final String MAVEN = Path.of(System.getProperty("maven.home", ""), "bin", "mvn")
            .toAbsolutePath()
            .toString();

    public record Result(int exitCode, String output) {}

    private Shell() {}

    public static String run(String... command) {
        return run(Map.of(), List.of(command));
    }

    /** Returns what the command printed, and fails if the command does. */
    public static String run(Map<String, String> environment, List<String> command) {
        Result result = attempt(environment, command);
        assertThat(result.exitCode()).as("%s%n%s", command, result.output()).isZero();
        return result.output();
    }

    static Result attempt(Map<String, String> environment, List<String> command) {
        assertThat(command.get(0))
                .as("a program that a machine may lack has to come from Tool")
                .matches(program -> program.equals("sh") || Path.of(program).isAbsolute());
        try {
            ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
            builder.environment().putAll(environment);
            Process process = builder.start();
            String output = new String(process.getInputStream().readAllBytes(), UTF_8);
            return new Result(process.onExit().join().exitValue(), output);
        } catch (IOException e) {
            return new Result(-1, e.toString());
        }
    }

    public static void skip(String reason) {
        System.out.println("SKIPPED: " + reason);
        Assumptions.abort(reason);
    }
}
