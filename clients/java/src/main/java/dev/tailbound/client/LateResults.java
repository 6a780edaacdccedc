package dev.tailbound.client;

import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Flow;
import java.util.concurrent.Future;
import java.util.stream.BaseStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An action may return before its work is done, and that is no success yet. */
record LateResults(Reporter reporter, Warnings warnings, Executor threads) {
    private static final String FUTURE = "run got a future, which is timed but cannot fail over. Use runAsync";

    void endWhenDone(Call call, @Nullable Object result) {
        if (call.isOver()) {
            return;
        }
        if (result instanceof CompletionStage<?> stage) {
            warnings.warn(FUTURE);
            stage.whenComplete((value, error) -> reporter.end(call, causeOf(error)));
        } else if (result instanceof Future<?> future) {
            warnings.warn(FUTURE);
            threads.execute(() -> reporter.end(call, errorOf(future)));
        } else if (result instanceof BaseStream<?, ?> || (result != null && isPublisher(result.getClass()))) {
            warnings.warn(
                    "run got a stream or a publisher, whose work cannot be timed, so the call does not count. Use call()");
            call.cancel();
        } else {
            call.report();
        }
    }

    static @Nullable Throwable causeOf(@Nullable Throwable error) {
        return error instanceof CompletionException && error.getCause() != null ? error.getCause() : error;
    }

    private static @Nullable Throwable errorOf(Future<?> future) {
        try {
            future.get();
            return null;
        } catch (ExecutionException e) {
            return e.getCause();
        } catch (InterruptedException | CancellationException e) {
            return e;
        }
    }

    /** Reactor's and RxJava's are known by name, since the library does not depend on them. */
    private static boolean isPublisher(@Nullable Class<?> type) {
        return type != null
                && (type == Flow.Publisher.class
                        || type.getName().equals("org.reactivestreams.Publisher")
                        || isPublisher(type.getSuperclass())
                        || Stream.of(type.getInterfaces()).anyMatch(LateResults::isPublisher));
    }
}
