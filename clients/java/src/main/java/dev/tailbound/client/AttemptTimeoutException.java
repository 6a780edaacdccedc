package dev.tailbound.client;

import org.jspecify.annotations.Nullable;

/** The last attempt of a call took longer than {@link Options#timeout}. */
public final class AttemptTimeoutException extends RuntimeException {
    private static final long serialVersionUID = 1;

    AttemptTimeoutException(String arm, @Nullable Throwable cause) {
        super("the attempt on \"" + arm + "\" has timed out", cause);
    }
}
