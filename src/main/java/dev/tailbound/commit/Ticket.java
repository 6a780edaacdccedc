package dev.tailbound.commit;

import dev.tailbound.platform.http.Problem;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A command on its way through a lane, and the reply that its caller waits for. */
final class Ticket<S, R> {
    private static final long WORK_PER_SECOND = 100_000;
    private static final long LONGEST_SECONDS = 30;

    final Command<S, R> command;
    final CompletableFuture<R> reply = new CompletableFuture<>();

    /** Set after a batch that held it failed, to find out whether it was the cause. */
    boolean suspect;
    /** Set while it is unknown whether the transaction that applied it committed for good. */
    @Nullable
    Doubt doubt;

    /** Set when it is applied, with room for a busy machine. Nothing for all but the largest. */
    volatile Duration expectedToTake = Duration.ZERO;

    private @Nullable R result;
    private @Nullable Problem refusal;

    record Doubt(long receipt, long versionBefore) {}

    Ticket(Command<S, R> command) {
        this.command = command;
    }

    /** The outcome is held back until the commit. One that is still in doubt has been applied, and only waits for it. */
    void apply(Turn<S> turn) {
        if (doubt != null) {
            return;
        }
        refusal = null;
        expectedToTake = Duration.ofSeconds(Math.min(LONGEST_SECONDS, command.work(turn.state()) / WORK_PER_SECOND));
        try {
            result = command.apply(turn);
        } catch (Problem problem) {
            refusal = problem;
        }
    }

    void release() {
        if (refusal == null) {
            reply.complete(result);
        } else {
            fail(refusal);
        }
    }

    void fail(RuntimeException failure) {
        reply.completeExceptionally(failure);
    }
}
