package dev.tailbound.client;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Safe to share between threads. {@link Tailbound#experiment} makes one. */
public final class Experiment {
    private final Http http;
    private final Executor threads;
    private final List<String> fallback;
    private final Errors errors;
    private final Outbox outbox;
    private final Decider decider;
    private final LocalChoice local;
    private final Reporter reporter;

    /** Your call to an arm. */
    public interface Action<T extends @Nullable Object, E extends Exception> {
        T call(Call call) throws E;
    }

    Experiment(Http http, Executor threads, List<String> fallback, Errors errors, Duration deadline, int capacity) {
        this.http = http;
        this.threads = threads;
        this.fallback = fallback;
        this.errors = errors;
        this.outbox = new Outbox(http, threads, capacity);
        this.decider = new Decider(http, outbox, threads, deadline);
        this.local = new LocalChoice(fallback);
        this.reporter = new Reporter(http, outbox, local);
    }

    public <T extends @Nullable Object, E extends Exception> T run(Action<T, E> action) throws E {
        return run(Options.NONE, action);
    }

    /** Calls the action with an arm, and reports how it went. An interrupt abandons the call. */
    public <T extends @Nullable Object, E extends Exception> T run(Options options, Action<T, E> action) throws E {
        Attempts attempts = new Attempts(options, decider.ask(options).join());
        while (true) {
            try {
                T result = action.call(attempts.call);
                attempts.call.report();
                return result;
            } catch (Throwable error) {
                if (!attempts.failsOver(error)) {
                    throw error;
                }
            }
        }
    }

    /** The same without blocking. Cancelling the result abandons the call. */
    public <T extends @Nullable Object> CompletableFuture<T> runAsync(
            Options options, Function<Call, ? extends CompletionStage<T>> action) {
        CompletableFuture<T> result = new CompletableFuture<>();
        CompletableFuture<Void> unused = decider.ask(options)
                .thenAcceptAsync(decision -> attempt(new Attempts(options, decision), action, result), threads);
        return result;
    }

    /** For an outcome that is known later. The caller must end the call. */
    public Call choose(Options options) {
        return new Attempts(options, decider.ask(options).join()).call;
    }

    /** The call that this {@link Call#token} came from, in any process. */
    public Call resume(String token) {
        JsonNode parts = Http.JSON.readTree(token);
        return new Call(
                parts.path(0).asString(),
                parts.path(1).stringValue(null),
                parts.path(2).stringValue(null),
                reporter,
                Math.max(0, System.currentTimeMillis() - parts.path(3).asDouble()));
    }

    /** For start-up. Throws a {@link TailboundException} if the service is away, or the key, the experiment or a fallback is wrong. */
    public void check() {
        List<String> arms = http.send("GET", "", "arms", null, null)
                .valueStream()
                .map(arm -> arm.asString(""))
                .toList();
        http.send("POST", "/losses/batch", "results", Map.of("losses", List.of()), null);
        for (String arm : fallback) {
            if (!arms.contains(arm)) {
                throw new TailboundException("the fallback \"" + arm + "\" is not an active arm of the experiment", 0);
            }
        }
    }

    /** The reports that were given up, because the queue was full or the service refused them. */
    public long dropped() {
        return outbox.dropped();
    }

    boolean isIdle() {
        return !decider.isBusy() && !outbox.isSending();
    }

    void stop() {
        outbox.close();
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Each stage ends the call and the result itself.
    private <T extends @Nullable Object> void attempt(
            Attempts attempts, Function<Call, ? extends CompletionStage<T>> action, CompletableFuture<T> result) {
        Call call = attempts.call;
        if (result.isDone()) {
            call.cancel();
            return;
        }
        result.whenComplete((value, error) -> call.abandon());
        CompletableFuture.completedFuture(call).thenCompose(action).whenComplete((value, thrown) -> {
            Throwable error =
                    thrown instanceof CompletionException && thrown.getCause() != null ? thrown.getCause() : thrown;
            if (error == null) {
                call.report();
                result.complete(value);
            } else if (attempts.failsOver(error)) {
                attempt(attempts, action, result);
            } else {
                result.completeExceptionally(error);
            }
        });
    }

    /** The calls of one run. */
    private final class Attempts {
        private final Options options;
        private final @Nullable List<String> offered;
        private final List<String> tried = new ArrayList<>();
        private Call call;

        Attempts(Options options, Optional<Http.Decision> decision) {
            decision.filter(made -> !made.isProbe()).ifPresent(made -> local.noteDecision(options, made.arm()));
            String arm = decision.map(Http.Decision::arm)
                    .orElseGet(() -> Objects.requireNonNull(local.choose(options, List.of())));
            this.options = options;
            this.offered = decision.map(Http.Decision::fallbacks).orElse(null);
            this.call = new Call(arm, decision.map(Http.Decision::id).orElse(null), options.segment(), reporter, 0);
        }

        /** Ends the call, and starts the next one if there may be one. */
        boolean failsOver(Throwable error) {
            if (error instanceof InterruptedException
                    || error instanceof CancellationException
                    || Thread.currentThread().isInterrupted()) {
                call.abandon();
                return false;
            }
            try {
                if (error instanceof Error || !errors.isArmsFault(error)) {
                    call.cancel();
                    return false;
                }
                call.fail(errors.retryAfter(error));
            } catch (RuntimeException own) {
                http.warn("Errors threw " + own.getClass().getName() + ", so the arm is taken to have failed");
                call.fail(null);
            }
            tried.add(call.arm());
            String next = tried.size() >= options.attempts()
                    ? null
                    : offered == null
                            ? local.choose(options, tried)
                            : offered.stream()
                                    .skip(tried.size() - 1L)
                                    .findFirst()
                                    .orElse(null);
            call = next == null ? call : new Call(next, null, options.segment(), reporter, 0);
            return next != null;
        }
    }
}
