package dev.tailbound.bandit.traffic;

/**
 * What came of one call.
 *
 * @param values by metric: the loss first, and NaN for a metric that was left out
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
public record Outcome(double[] values, boolean timedOut) {
    public static Outcome reported(double... values) {
        return new Outcome(values, false);
    }

    public double loss() {
        return values[0];
    }
}
