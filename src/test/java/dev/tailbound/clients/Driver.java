package dev.tailbound.clients;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.support.Api;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import tools.jackson.databind.JsonNode;

/** A process that uses one library as it is told, a line of JSON at a time. */
public final class Driver implements AutoCloseable {
    private final Process process;
    private final BufferedReader answers;
    private final Writer commands;

    public Driver(Library library) throws IOException {
        this(library, Map.of());
    }

    Driver(Library library, Map<String, String> environment) throws IOException {
        ProcessBuilder builder =
                new ProcessBuilder(library.running(library.driver())).redirectError(ProcessBuilder.Redirect.INHERIT);
        builder.environment().putAll(library.environment());
        builder.environment().putAll(environment);
        process = builder.start();
        answers = process.inputReader(UTF_8);
        commands = process.outputWriter(UTF_8);
    }

    /** A string is JSON text in which single quotes stand for double ones. */
    public JsonNode tell(Object command) {
        try {
            commands.write(
                    (command instanceof String text ? text.replace('\'', '"') : Api.JSON.writeValueAsString(command))
                            + "\n");
            commands.flush();
            String answer = answers.readLine();
            assertThat(answer).as("the driver's answer to %s", command).isNotNull();
            return Api.JSON.readTree(answer);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public long pid() {
        return process.pid();
    }

    /** It ends by itself, as a program does that has nothing more to do. */
    public int exit() throws IOException {
        commands.close();
        return process.onExit().orTimeout(1, TimeUnit.MINUTES).join().exitValue();
    }

    @Override
    public void close() {
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly();
    }
}
