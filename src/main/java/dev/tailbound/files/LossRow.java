package dev.tailbound.files;

import org.jspecify.annotations.Nullable;

/**
 * One call from a file. The arm's name is as written, so a quoted name keeps its spaces.
 *
 * @param values the loss, and then the metrics that were asked for, with NaN for a missing value
 * @param failed whether the row met {@code failedWhen}. Only a failed call can lack its loss.
 * @param timeRank the share of the file's calls that came no later, or NaN if the rows' order stands for time
 * @param seconds the time since 1970, or the time column's own number; NaN without a time column
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
public record LossRow(
        long line,
        String arm,
        double[] values,
        boolean failed,
        @Nullable String segment,
        double timeRank,
        double seconds) {
    /** A failed call counts as the greater of its own loss and {@code failureLoss}. */
    public double[] valuesWithFailureLoss(double failureLoss) {
        if (!failed || values[0] > failureLoss) {
            return values;
        }
        double[] copy = values.clone();
        copy[0] = failureLoss;
        return copy;
    }
}
