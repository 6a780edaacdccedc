package dev.tailbound.client;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** Makes the attempts of one call on the caller's thread. */
record BlockingRun(Attempts attempts, Reporter reporter, LateResults results, Executor threads) {
    <T extends @Nullable Object, E extends Exception> T run(Experiment.Action<T, E> action, @Nullable Duration limit)
            throws E {
        Call call = first();
        while (true) {
            Interrupter interrupter = new Interrupter();
            Timeout timeout = new Timeout(limit, call, interrupter, threads);
            try {
                T result = action.call(call);
                interrupter.undo(timeout);
                results.endWhenDone(call, result);
                return result;
            } catch (Throwable error) {
                boolean isLate = interrupter.undo(timeout);
                Optional<Call> next =
                        isLate || reporter.end(call, error) ? await(attempts.after(call)) : Optional.empty();
                if (next.isEmpty() && isLate) {
                    throw new AttemptTimeoutException(call.arm(), error);
                }
                call = next.orElse(null);
                if (call == null) {
                    throw error;
                }
            }
        }
    }

    Call first() {
        requireNoInterrupt();
        return await(attempts.first().thenApply(Optional::of)).orElseThrow();
    }

    /** Interrupts the caller's thread at a timeout, unless someone else already has. */
    private static final class Interrupter implements Runnable {
        private final Thread caller = Thread.currentThread();
        private volatile boolean isOwnInterrupt;

        @Override
        public void run() {
            isOwnInterrupt = !caller.isInterrupted();
            caller.interrupt();
        }

        /** Ends the timeout, and returns whether the interrupt was the timeout's. It clears only that one. */
        boolean undo(Timeout timeout) {
            boolean isLate = timeout.end() && isOwnInterrupt;
            if (isLate) {
                Thread.interrupted();
            }
            return isLate;
        }
    }

    /** After an interrupt no action may start, so the call is cancelled whenever it comes. */
    @SuppressWarnings("FutureReturnValueIgnored") // The stage only acts.
    private static Optional<Call> await(CompletableFuture<Optional<Call>> coming) {
        try {
            Optional<Call> call = coming.get();
            if (call.isEmpty() || !Thread.currentThread().isInterrupted()) {
                return call;
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } catch (ExecutionException e) {
            throw new IllegalStateException(e.getCause());
        }
        coming.thenAccept(unused -> unused.ifPresent(Call::cancel));
        throw interrupted();
    }

    private static void requireNoInterrupt() {
        if (Thread.currentThread().isInterrupted()) {
            throw interrupted();
        }
    }

    private static CancellationException interrupted() {
        return new CancellationException("the thread was interrupted before its call started");
    }
}
