package dev.tailbound.bandit.traffic;

import dev.tailbound.bandit.evidence.Values;
import org.jspecify.annotations.Nullable;

/**
 * What came of one call.
 *
 * @param retryAfter the seconds for which the arm asked to be left alone, when it failed the call
 */
public record Outcome(
        Values values, Ending ending, @Nullable Double retryAfter) {
    public enum Ending {
        ANSWERED,
        TIMED_OUT,
        FAILED,
        ABANDONED
    }

    public static Outcome reported(double... values) {
        return new Outcome(Values.of(values), Ending.ANSWERED, null);
    }

    public double loss() {
        return values.get(0);
    }

    public boolean timedOut() {
        return ending == Ending.TIMED_OUT;
    }

    public boolean failed() {
        return ending == Ending.FAILED;
    }

    /** Whether the arm answered with a retryAfter. */
    public boolean wasRefused() {
        return retryAfter != null;
    }
}
