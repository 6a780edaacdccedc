package dev.tailbound.client;

import java.net.http.HttpRequest;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One for each process. Tailbound's trouble never becomes an exception. */
public final class Tailbound implements AutoCloseable {
    private static final Duration CLOSING = Duration.ofSeconds(2);
    private static final Duration DEADLINE = Duration.ofMillis(100);
    private static final int CAPACITY = 10_000;

    /** Null for an offline client, which has {@code choices} instead. */
    private final @Nullable Server server;

    private final Map<String, String> choices;
    private final Duration deadline;
    private final int capacity;
    private final Map<String, Experiment> experiments = new ConcurrentHashMap<>();
    private final Thread atExit = new Thread(() -> flush(CLOSING), "tailbound-exit");
    private volatile long lostAtLastFlush;

    /** Its threads end once they are idle, so it needs no shutdown. */
    private final Executor threads = Executors.newCachedThreadPool(work -> {
        Thread thread = new Thread(work, "tailbound");
        thread.setDaemon(true);
        return thread;
    });

    public Tailbound(String url, @Nullable String apiKey) {
        this(url, apiKey, DEADLINE, CAPACITY);
    }

    /**
     * With other than the defaults.
     *
     * @param deadline how long a call waits for its decision
     * @param capacity the reports that may wait for each experiment
     */
    public Tailbound(String url, @Nullable String apiKey, Duration deadline, int capacity) {
        this(new Server(url, fixed(apiKey)), Map.of(), deadline, capacity);
    }

    private Tailbound(@Nullable Server server, Map<String, String> choices, Duration deadline, int capacity) {
        this.server = server;
        this.choices = choices;
        this.deadline = deadline;
        this.capacity = capacity;
        if (server != null) {
            Runtime.getRuntime().addShutdownHook(atExit);
        }
    }

    /** The supplier is asked in the background for each request, so that a token can be refreshed. */
    public static Tailbound withApiKey(String url, Supplier<? extends @Nullable String> apiKey) {
        return withApiKey(url, apiKey, DEADLINE, CAPACITY);
    }

    public static Tailbound withApiKey(
            String url, Supplier<? extends @Nullable String> apiKey, Duration deadline, int capacity) {
        return new Tailbound(new Server(url, apiKey), Map.of(), deadline, capacity);
    }

    /** For your own tests; it uses no network. {@code choices} gives an experiment's arm by its key, and any other gets its first fallback. */
    public static Tailbound offline(Map<String, String> choices) {
        return new Tailbound(null, Map.copyOf(choices), DEADLINE, CAPACITY);
    }

    public Experiment experiment(String key, List<String> fallback) {
        return experiment(key, fallback, Errors.ALL);
    }

    /** {@code fallback} lists the arms to use, best first, when the service has never answered. A key keeps its first options. */
    public Experiment experiment(String key, List<String> fallback, Errors errors) {
        if (fallback.isEmpty()) {
            throw new IllegalArgumentException("fallback must list at least one arm");
        }
        return experiments.computeIfAbsent(key, absent -> {
            Warnings warnings = new Warnings(key);
            Link link = server == null
                    ? new OfflineLink(choices.getOrDefault(key, fallback.get(0)), fallback)
                    : new ServiceLink(new Http(server, key, warnings), threads, deadline, capacity);
            return new Experiment(link, List.copyOf(fallback), errors, warnings, deadline, threads);
        });
    }

    /** How this experiment's calls have ended, in order. Only an {@link #offline} client keeps that. */
    public List<Report> reports(String key) {
        if (server != null) {
            throw new IllegalStateException("only an offline client keeps its reports");
        }
        Experiment experiment = experiments.get(key);
        return experiment == null ? List.of() : List.copyOf(((OfflineLink) experiment.link).reports);
    }

    /** Over all the experiments. */
    public Stats stats() {
        return experiments.values().stream()
                .map(Experiment::stats)
                .reduce(Stats::plus)
                .orElse(new Stats(false, 0, 0, 0, 0));
    }

    /** Returns whether every report since the last flush was acknowledged in time. Call it before a serverless function returns. */
    public boolean flush(Duration timeout) {
        long end = System.nanoTime() + timeout.toNanos();
        long lostBefore = lostAtLastFlush;
        while (!links().allMatch(Link::isIdle)
                && System.nanoTime() - end < 0
                && !Thread.currentThread().isInterrupted()) {
            SendQueue.pause(2);
        }
        boolean isIdle = links().allMatch(Link::isIdle);
        long lost = links().mapToLong(Link::lostReports).sum();
        lostAtLastFlush = lost;
        return isIdle && lost == lostBefore;
    }

    /** Flushes for up to two seconds, and stops sending. The flush also happens at exit. */
    @Override
    public void close() {
        flush(CLOSING);
        links().forEach(Link::close);
        try {
            Runtime.getRuntime().removeShutdownHook(atExit);
        } catch (IllegalStateException exiting) {
            // The hook is running, or about to.
        }
    }

    private Stream<Link> links() {
        return experiments.values().stream().map(experiment -> experiment.link);
    }

    /** It refuses a key that no header can hold. */
    private static Supplier<@Nullable String> fixed(@Nullable String apiKey) {
        HttpRequest.newBuilder()
                .header("Authorization", "Bearer " + String.valueOf(apiKey).strip());
        return () -> apiKey;
    }
}
