package dev.tailbound.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;

/** Collects what services in this JVM log. It reads the console, since each start resets the loggers. */
public final class LogLines implements AutoCloseable {
    private final PrintStream console = System.out;
    private final ByteArrayOutputStream collected = new ByteArrayOutputStream();

    public LogLines() {
        System.setOut(new PrintStream(collected, true, UTF_8));
    }

    public String text() {
        return collected.toString(UTF_8);
    }

    @Override
    public void close() {
        System.setOut(console);
        console.print(text());
    }
}
