package dev.tailbound.platform.http;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;

/** A refusal, with a detail that tells the caller what to do. It is an answer, so it carries no stack trace. */
public final class Problem extends RuntimeException {
    private final ProblemType type;
    private final @Nullable String pointer;

    Problem(ProblemType type, String detail, @Nullable String pointer) {
        super(detail, null, false, false);
        this.type = type;
        this.pointer = pointer;
    }

    /** A fault in the field of the body at this JSON pointer. */
    public static Problem at(String pointer, String detail) {
        return new Problem(ProblemType.INVALID_REQUEST, detail, pointer);
    }

    public static Problem outcomeUnknown() {
        return ProblemType.OUTCOME_UNKNOWN.because(
                "The database did not confirm the write in time. Send the same request again: a loss counts once, and an Idempotency-Key does the same for decisions and history.");
    }

    public static Problem databaseUnavailable() {
        return ProblemType.DATABASE_UNAVAILABLE.because(
                "The service cannot reach PostgreSQL. Nothing changed; try again.");
    }

    public ProblemType type() {
        return type;
    }

    public String detail() {
        return requireNonNull(getMessage());
    }

    @Nullable
    String pointer() {
        return pointer;
    }
}
