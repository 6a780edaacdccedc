package dev.tailbound.bandit.traffic;

import org.jspecify.annotations.Nullable;

/**
 * What came of one call.
 *
 * @param values by metric: the loss first, and NaN for a metric that was left out
 * @param retryAfter the seconds for which the arm asked to be left alone, when it failed the call
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
public record Outcome(
        double[] values, Ending ending, @Nullable Double retryAfter) {
    public enum Ending {
        ANSWERED,
        TIMED_OUT,
        FAILED,
        ABANDONED
    }

    public static Outcome reported(double... values) {
        return new Outcome(values, Ending.ANSWERED, null);
    }

    public double loss() {
        return values[0];
    }

    public boolean timedOut() {
        return ending == Ending.TIMED_OUT;
    }

    public boolean failed() {
        return ending == Ending.FAILED;
    }

    /** A quota that has run out says nothing of how the arm works. */
    public boolean wasTurnedAway() {
        return retryAfter != null;
    }
}
