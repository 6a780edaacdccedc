package dev.tailbound.files;

import static java.util.Objects.requireNonNullElse;

import dev.tailbound.files.cells.Durations;
import dev.tailbound.files.cells.Quantity;
import dev.tailbound.files.common.Option;
import dev.tailbound.files.common.Options;
import dev.tailbound.files.common.Warnings;
import dev.tailbound.platform.text.Losses;
import dev.tailbound.platform.text.UserText;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Tracks the unit of the loss and of each metric. Durations are converted if their units differ, or if a unit was asked
 * for. Any other unit must be the same in every row, and is dropped. A loss without a unit has that of its column, if that is known.
 */
final class UnitConverter {
    static final String LOSS = "loss";

    private static final String DURATION = "a length of time";
    private static final int MOST_CACHED_UNITS = 100;

    private final double targetNanos;
    private final boolean isTargetStated;
    private final Options options;
    private final ColumnUnit ofLoss;
    private final Set<String> labelsToConvert = new HashSet<>();
    private final Map<String, Double> nanosByUnit = new HashMap<>();
    private final Map<String, Double> firstUnitNanosByLabel = new HashMap<>();
    private final Map<String, FirstValue> firstValueByLabel = new LinkedHashMap<>();
    private boolean hasElapsedTimes;

    private record FirstValue(String unit, String example, long line) {}

    /** The unit of the column of losses, or "". One that only the column's name gives is treated as if each cell had it. */
    record ColumnUnit(String unit, boolean isFromName) {}

    UnitConverter(Options options, @Nullable String experimentUnit, ColumnUnit ofLoss) {
        double stated = Durations.ofUnit(
                requireNonNullElse(options.get(Option.DURATION_UNIT), requireNonNullElse(experimentUnit, "")));
        this.targetNanos = stated == Durations.SECOND ? Durations.SECOND : Durations.MILLISECOND;
        this.isTargetStated = stated == targetNanos;
        this.options = options;
        this.ofLoss = ofLoss;
        if (!ofLoss.isFromName()) {
            labelsToConvert.add(LOSS);
        }
    }

    /** "ms" or "s" if the losses that have been read are known to be in that unit, and otherwise null. */
    @Nullable
    String lossUnit() {
        FirstValue first = firstValueByLabel.get(LOSS);
        boolean isTime = hasElapsedTimes || (first != null && first.unit().equals(DURATION));
        return !isTime ? null : targetNanos == Durations.SECOND ? "s" : "ms";
    }

    /** Returns the size of the unit that durations are converted to. */
    double targetNanos() {
        return targetNanos;
    }

    void observe(String cell, String label) {
        if (cell.isEmpty()
                || (Character.isDigit(cell.charAt(cell.length() - 1)) && cell.indexOf(':') < 0)
                || converts(label)) {
            return;
        }
        Quantity quantity = Quantity.parse(cell);
        double nanos = quantity == null ? Double.NaN : nanosIn(quantity.unit());
        if (quantity == null
                ? Durations.isCompound(cell)
                : !Double.isNaN(nanos) && firstUnitNanosByLabel.computeIfAbsent(label, absent -> nanos) != nanos) {
            labelsToConvert.add(label);
        }
    }

    double of(double value, String written, LabelledCell cell) {
        String unit = written.isEmpty() && cell.label().equals(LOSS) ? ofLoss.unit() : written;
        double nanos = unit.isEmpty() || !converts(cell.label()) ? Double.NaN : nanosIn(unit);
        if (Double.isNaN(nanos)) {
            return checked(value, unit, cell);
        }
        return nanos == targetNanos ? checked(value, DURATION, cell) : ofNanos(value * nanos, cell);
    }

    double ofNanos(double nanos, LabelledCell cell) {
        return checked(nanos / targetNanos, DURATION, cell);
    }

    double ofElapsed(double nanos) {
        hasElapsedTimes = true;
        return nanos / targetNanos;
    }

    void warn(Warnings warnings) {
        firstValueByLabel.forEach((label, first) -> {
            String start = "Every " + label + " is ";
            if (label.equals(LOSS)
                    && !ofLoss.unit().isEmpty()
                    && Character.isDigit(first.example().charAt(first.example().length() - 1))) {
                warnOfColumnsName(warnings);
            } else if (first.unit().equals(DURATION) && !isTargetStated) {
                warnings.add(start + DURATION + ", and was read in milliseconds. For seconds, add "
                        + options.advice(Option.DURATION_UNIT, "s"));
            } else if (!first.unit().isEmpty() && !first.unit().equals(DURATION)) {
                warnings.add(start + "in " + UserText.quoted(first.unit()) + ", from line " + first.line()
                        + " on, and was read as its number. Its budget must be in that unit too."
                        + (Double.isNaN(nanosIn(first.unit())) || nanosIn(first.unit()) == Durations.MILLISECOND
                                ? ""
                                : " For milliseconds, add " + options.advice(Option.DURATION_UNIT, "ms")));
            }
        });
    }

    private void warnOfColumnsName(Warnings warnings) {
        if (!ofLoss.isFromName() || nanosIn(ofLoss.unit()) == targetNanos) {
            return;
        }
        String start = "By their column's name, the losses are in " + UserText.quoted(ofLoss.unit());
        if (converts(LOSS)) {
            warnings.add(start + ". They were converted to "
                    + (targetNanos == Durations.SECOND ? "seconds." : "milliseconds."));
        } else {
            String advice = options.advice(Option.DURATION_UNIT, "ms");
            warnings.suggest(advice);
            warnings.add(start
                    + ". They were read as their numbers, so the budget must be in that unit too. For milliseconds, add "
                    + advice);
        }
    }

    private double checked(double value, String unit, LabelledCell cell) {
        if (Math.abs(value) > Losses.LIMIT) {
            throw cell.fault("is beyond ±1e100");
        }
        // Zero is the same in every unit.
        if (value == 0) {
            return value;
        }
        FirstValue first = firstValueByLabel.computeIfAbsent(
                cell.label(), absent -> new FirstValue(unit, cell.text(), cell.line()));
        if (!first.unit().equals(unit)) {
            throw cell.fault("is not a number in the same unit as " + UserText.quoted(first.example()) + " on line "
                    + first.line() + ". Convert them all to one unit");
        }
        return value;
    }

    /** The experiment's unit applies only to the loss, while {@code durationUnit} applies to the metrics too. */
    private boolean converts(String label) {
        return labelsToConvert.contains(label)
                || (label.equals(LOSS) ? isTargetStated : options.has(Option.DURATION_UNIT));
    }

    private double nanosIn(String unit) {
        return nanosByUnit.size() < MOST_CACHED_UNITS
                ? nanosByUnit.computeIfAbsent(unit, Durations::ofUnit)
                : Durations.ofUnit(unit);
    }
}
