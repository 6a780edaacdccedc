package dev.tailbound.files;

import dev.tailbound.files.cells.Durations;
import dev.tailbound.files.common.Option;
import dev.tailbound.files.common.Options;
import dev.tailbound.files.common.Warnings;
import dev.tailbound.files.formats.Row;
import dev.tailbound.files.layout.Layout;
import dev.tailbound.platform.text.UserText;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Looks at the losses of the calls that worked, for signs that they do not mean what they were read as. */
final class LossChecks {
    /** Units of time are a thousand times apart, and a budget is seldom this many times its losses. */
    private static final double FAR_APART = 100;

    private final Row header;
    private final Layout layout;
    private final Options options;
    private final Warnings warnings;
    private double sumOfSizes;
    private long nonzero;
    private long positives;
    private long negatives;
    private boolean negativesDiffer;
    private double negative;
    private @Nullable LabelledCell firstNegative;

    LossChecks(Row header, Layout layout, Options options, Warnings warnings) {
        this.header = header;
        this.layout = layout;
        this.options = options;
        this.warnings = warnings;
    }

    void observe(Row row, int column, double loss, long calls) {
        sumOfSizes += Math.abs(loss) * (double) calls;
        nonzero += loss == 0 ? 0 : calls;
        positives += loss > 0 ? 1 : 0;
        if (loss < 0) {
            negativesDiffer |= negatives++ > 0 && loss != negative;
            negative = loss;
            if (firstNegative == null) {
                firstNegative = new LabelledCell(row.line(), header.trimmed(column), row.trimmed(column));
            }
        }
    }

    /** Logs write one number such as -1 for a call that has no time, and it would make a broken arm the best. */
    void warnOfPlaceholder() {
        LabelledCell cell = firstNegative;
        if (cell == null
                || negativesDiffer
                || positives == 0
                || (negatives == 1 && !cell.text().matches("-(1|9+)([.,]0*)?"))) {
            return;
        }
        String found = "The only loss below 0 is " + UserText.quoted(cell.text()) + ", first on line " + cell.line()
                + ". If it stands for a timeout or an error, it was read as the best call of all. ";
        if (layout.isWide()) {
            warnings.add(found + "To count such calls, empty those cells and set emptyLoss.");
            return;
        }
        String advice = options.joinAdvice(Stream.concat(
                        options.all(Option.FAILED_WHEN).stream().filter(any -> options.has(Option.SOURCE)),
                        Stream.of(cell.label() + "=" + cell.text()))
                .map(condition -> options.advice(Option.FAILED_WHEN, condition))
                .toList());
        warnings.suggest(advice);
        warnings.add(found + "To count those calls as failed, add " + advice);
    }

    /** Returns whether it has warned. {@code targetNanos} is the size of the unit that durations are converted to. */
    boolean warnOfScale(double expected, String what, double targetNanos) {
        double ratio = sumOfSizes / (double) nonzero / Math.abs(expected);
        if (expected == 0 || !(ratio >= FAR_APART || ratio <= 1 / FAR_APART)) {
            return false;
        }
        String found = "The losses are about " + UserText.rounded(sumOfSizes / (double) nonzero, 3) + ", which is "
                + UserText.rounded(Math.max(ratio, 1 / ratio), 2) + " times " + (ratio < 1 ? "smaller" : "larger")
                + " than "
                + what + ". Check that both are in the same unit.";
        boolean isInSeconds = targetNanos == Durations.SECOND;
        String unit = ratio < 1
                ? (isInSeconds ? null : "s")
                : ratio < 3e4 ? (isInSeconds ? "ms" : "us") : isInSeconds && ratio < 3e7 ? "us" : "ns";
        if (unit == null || options.has(Option.LOSS_UNIT)) {
            warnings.add(found);
        } else {
            String advice = options.advice(Option.LOSS_UNIT, unit);
            warnings.suggest(advice);
            warnings.add(found + " If the file has times in " + unit + ", add " + advice);
        }
        return true;
    }
}
