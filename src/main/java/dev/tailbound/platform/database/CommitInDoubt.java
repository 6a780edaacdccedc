package dev.tailbound.platform.database;

/** COMMIT was not confirmed, so the transaction may or may not have taken effect, or may not last. */
public final class CommitInDoubt extends RuntimeException {
    CommitInDoubt(Throwable cause) {
        super("The outcome of a commit is unknown", cause);
    }
}
