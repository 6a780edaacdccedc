package dev.tailbound.files;

import org.jspecify.annotations.Nullable;

/**
 * One call from a file. The arm is as written: a quoted one keeps its spaces.
 *
 * @param values the loss, and then the metrics that were asked for, with NaN for one that is missing
 * @param failed whether it met {@code failedWhen}. Only then can the loss be missing.
 * @param timeRank the share of the file's calls that came no later; NaN where that is simply the order of the rows
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
public record LossRow(
        long line,
        String arm,
        double[] values,
        boolean failed,
        @Nullable String segment,
        double timeRank) {
    /** The values, where a failure counts as the greater of its loss and this. */
    public double[] valuesWithFailureLoss(double failureLoss) {
        if (!failed || values[0] > failureLoss) {
            return values;
        }
        double[] copy = values.clone();
        copy[0] = failureLoss;
        return copy;
    }
}
