package dev.tailbound.client;

import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;

/** One for each process. Tailbound's trouble never becomes an exception. */
public final class Tailbound implements AutoCloseable {
    private static final Duration CLOSING = Duration.ofSeconds(2);

    private final String url;
    private final @Nullable String apiKey;
    private final Duration deadline;
    private final int capacity;
    private final Map<String, Experiment> experiments = new ConcurrentHashMap<>();
    private final Thread atExit = new Thread(() -> flush(CLOSING), "tailbound-exit");

    /** Its threads end once they are idle, so it needs no shutdown. */
    private final Executor threads = Executors.newCachedThreadPool(work -> {
        Thread thread = new Thread(work, "tailbound");
        thread.setDaemon(true);
        return thread;
    });

    /** Replies are small, and are read on its own thread, which spares each a switch. */
    private final HttpClient client = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .executor(Runnable::run)
            .build();

    public Tailbound(String url, @Nullable String apiKey) {
        this(url, apiKey, Duration.ofMillis(100), 10_000);
    }

    /**
     * With other than the defaults.
     *
     * @param deadline how long a call waits for its decision
     * @param capacity the reports that may wait for each experiment
     */
    public Tailbound(String url, @Nullable String apiKey, Duration deadline, int capacity) {
        this.url = url.replaceFirst("/$", "");
        this.apiKey = apiKey == null || apiKey.isBlank() ? null : apiKey.strip();
        this.deadline = deadline;
        this.capacity = capacity;
        // Refuses a bad URL or key now, and loads the JSON classes, which would take the first call past its deadline.
        HttpRequest.newBuilder(URI.create(this.url))
                .header("Authorization", "Bearer " + this.apiKey)
                .build();
        Http.JSON.readTree(Http.JSON.writeValueAsString(Options.NONE.request(1)));
        Runtime.getRuntime().addShutdownHook(atExit);
    }

    public Experiment experiment(String key, List<String> fallback) {
        return experiment(key, fallback, Errors.ALL);
    }

    /** {@code fallback} lists the arms to use, best first, when the service has never answered. A key keeps its first options. */
    public Experiment experiment(String key, List<String> fallback, Errors errors) {
        if (fallback.isEmpty()) {
            throw new IllegalArgumentException("fallback must list at least one arm");
        }
        String address = url + "/v1/experiments/" + URLEncoder.encode(key, StandardCharsets.UTF_8);
        return experiments.computeIfAbsent(
                key,
                absent -> new Experiment(
                        new Http(client, address, apiKey), threads, List.copyOf(fallback), errors, deadline, capacity));
    }

    /** Returns whether every report was acknowledged in time. Call it before a serverless function returns. */
    public boolean flush(Duration timeout) {
        long end = System.nanoTime() + timeout.toNanos();
        while (!isIdle()
                && System.nanoTime() - end < 0
                && !Thread.currentThread().isInterrupted()) {
            Outbox.pause(2);
        }
        return isIdle();
    }

    /** Flushes for up to two seconds, and stops sending. The flush also happens at exit. */
    @Override
    public void close() {
        flush(CLOSING);
        experiments.values().forEach(Experiment::stop);
        try {
            Runtime.getRuntime().removeShutdownHook(atExit);
        } catch (IllegalStateException exiting) {
            // The hook is running, or about to.
        }
    }

    private boolean isIdle() {
        return experiments.values().stream().allMatch(Experiment::isIdle);
    }
}
