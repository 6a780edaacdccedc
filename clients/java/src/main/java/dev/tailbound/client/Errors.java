package dev.tailbound.client;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Says what the errors of your calls mean. */
public interface Errors {
    /** Every error is the arm's, and none asks for a rest. */
    Errors ALL = error -> true;

    /** An error that is not the arm's is neither reported nor retried. */
    boolean isArmsFault(Throwable error);

    /** A 429's, or null. */
    default @Nullable Duration retryAfter(Throwable error) {
        return null;
    }
}
