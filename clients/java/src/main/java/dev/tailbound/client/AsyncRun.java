package dev.tailbound.client;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Makes the attempts of one call without blocking, and completes {@code result}. */
@SuppressWarnings("FutureReturnValueIgnored") // Each stage ends the call and the result itself.
record AsyncRun<T extends @Nullable Object>(
        Attempts attempts,
        Reporter reporter,
        Executor threads,
        Function<Call, ? extends CompletionStage<T>> action,
        @Nullable Duration limit,
        CompletableFuture<T> result) {

    CompletableFuture<T> start() {
        attempts.first().thenAcceptAsync(this::attempt, threads);
        return result;
    }

    private void attempt(Call call) {
        if (result.isDone()) {
            call.cancel();
            return;
        }
        // It ends with the action's stage, or sooner if the attempt is stopped.
        CompletableFuture<T> work = new CompletableFuture<>();
        Timeout timeout = new Timeout(limit, call, () -> work.cancel(true), threads);
        result.whenComplete((value, error) -> work.cancel(true));
        work.whenComplete((value, thrown) -> end(call, timeout.end(), value, LateResults.causeOf(thrown)));
        try {
            CompletionStage<T> stage = action.apply(call);
            stage.whenComplete((value, error) -> {
                if (error == null) {
                    work.complete(value);
                } else {
                    work.completeExceptionally(error);
                }
            });
            work.whenComplete((value, error) -> stop(stage));
        } catch (Throwable error) {
            work.completeExceptionally(error);
        }
    }

    private void end(Call call, boolean isLate, T value, @Nullable Throwable error) {
        boolean hasFailed = isLate || reporter.end(call, error);
        if (error == null) {
            result.complete(value);
        } else if (hasFailed) {
            Throwable shown = isLate ? new AttemptTimeoutException(call.arm(), null) : error;
            attempts.after(call)
                    .thenAcceptAsync(
                            next -> next.ifPresentOrElse(this::attempt, () -> result.completeExceptionally(shown)),
                            threads);
        } else {
            result.completeExceptionally(error);
        }
    }

    private static void stop(CompletionStage<?> stage) {
        try {
            if (stage instanceof Future<?> future && !future.isDone()) {
                future.cancel(true);
            }
        } catch (UnsupportedOperationException minimalStage) {
            // Such a stage cannot be stopped, so it runs on and is ignored.
        }
    }
}
