package dev.tailbound.client;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Safe to share between threads. {@link Tailbound#experiment} makes one. */
public final class Experiment {
    final Link link;

    private final List<String> fallback;
    private final Duration deadline;
    private final Executor threads;
    private final LocalChoice local;
    private final Reporter reporter;
    private final LateResults results;

    /** Your call to an arm. */
    public interface Action<T extends @Nullable Object, E extends Exception> {
        T call(Call call) throws E;
    }

    Experiment(
            Link link, List<String> fallback, Errors errors, Warnings warnings, Duration deadline, Executor threads) {
        this.link = link;
        this.fallback = fallback;
        this.deadline = deadline;
        this.threads = threads;
        this.local = new LocalChoice(fallback);
        this.reporter = new Reporter(link, local, errors, warnings);
        this.results = new LateResults(reporter, warnings, threads);
    }

    public <T extends @Nullable Object, E extends Exception> T run(Action<T, E> action) throws E {
        return run(Options.NONE, action);
    }

    /**
     * Calls the action with an arm, and reports how it went. An interrupt abandons the call.
     *
     * @throws CancellationException if the thread is interrupted before the action starts
     * @throws AttemptTimeoutException if the last attempt has run out of time
     */
    public <T extends @Nullable Object, E extends Exception> T run(Options options, Action<T, E> action) throws E {
        return blocking(options).run(action, options.timeout());
    }

    /** The same without blocking. Cancelling the result abandons the call, and cancels the action's future. */
    public <T extends @Nullable Object> CompletableFuture<T> runAsync(
            Options options, Function<Call, ? extends CompletionStage<T>> action) {
        return new AsyncRun<T>(
                        attempts(options), reporter, threads, action, options.timeout(), new CompletableFuture<>())
                .start();
    }

    public Call call() {
        return call(Options.NONE);
    }

    /**
     * For try-with-resources. Call {@link Call#report} as the last step of the block, or the call counts as failed.
     *
     * @throws CancellationException if the thread is interrupted
     */
    public Call call(Options options) {
        return blocking(options).first();
    }

    /** For an outcome that is known later. The caller must end the call. */
    public Call choose(Options options) {
        return attempts(options).first().join();
    }

    /** The call that this {@link Call#token} came from, in any process. */
    public Call resume(String token) {
        return Call.resumed(token, reporter);
    }

    /** For start-up. Throws a {@link TailboundException} if the service is away, or the key, the experiment or a fallback is wrong. */
    public void check() {
        link.check(fallback);
    }

    public Stats stats() {
        return link.stats(local.choices());
    }

    /** All that was given up: the {@code dropped} and the {@code refused} of {@link #stats}. */
    public long dropped() {
        Stats stats = stats();
        return stats.dropped() + stats.refused();
    }

    private Attempts attempts(Options options) {
        return new Attempts(link, local, reporter, options, deadline);
    }

    private BlockingRun blocking(Options options) {
        return new BlockingRun(attempts(options), reporter, results, threads);
    }
}
