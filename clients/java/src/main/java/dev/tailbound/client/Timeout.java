package dev.tailbound.client;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Fails one attempt when its time is up, and stops its work. */
final class Timeout {
    private final CompletableFuture<Boolean> isLate = new CompletableFuture<>();
    private boolean isOver;
    private boolean hasRunOut;

    /** Without a length, it never runs out. */
    @SuppressWarnings("FutureReturnValueIgnored") // The stage only acts.
    Timeout(@Nullable Duration length, Call call, Runnable stop, Executor threads) {
        if (length != null) {
            isLate.completeOnTimeout(true, TimeUnit.NANOSECONDS.convert(length), TimeUnit.NANOSECONDS)
                    .thenAccept(late -> {
                        if (late) {
                            threads.execute(() -> runOut(call, stop));
                        }
                    });
        }
    }

    /** Returns whether it has run out. If not, it never will. */
    synchronized boolean end() {
        isOver = true;
        isLate.complete(false);
        return hasRunOut;
    }

    private synchronized void runOut(Call call, Runnable stop) {
        if (!isOver) {
            hasRunOut = true;
            call.fail(null);
            stop.run();
        }
    }
}
