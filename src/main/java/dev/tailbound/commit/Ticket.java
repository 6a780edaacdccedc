package dev.tailbound.commit;

import dev.tailbound.platform.http.Problem;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A command on its way through a lane, and the reply that its caller waits for. */
final class Ticket<S, R> {
    final Command<S, R> command;
    final CompletableFuture<R> reply = new CompletableFuture<>();

    /** Set after a batch that held it failed, to find out whether it was the cause. */
    boolean suspect;
    /** Set while it is unknown whether the transaction that applied it committed. */
    @Nullable
    Doubt doubt;

    private @Nullable R result;
    private @Nullable Problem refusal;

    record Doubt(long receipt, long versionBefore) {}

    Ticket(Command<S, R> command) {
        this.command = command;
    }

    /** The outcome is held back until the commit. */
    void apply(Turn<S> turn) {
        refusal = null;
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
