package dev.tailbound.platform.database;

/** The connection failed during COMMIT, so the transaction may or may not have taken effect. */
public final class CommitInDoubt extends RuntimeException {
    CommitInDoubt(Throwable cause) {
        super("The outcome of a commit is unknown", cause);
    }
}
