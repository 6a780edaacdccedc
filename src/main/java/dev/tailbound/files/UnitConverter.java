package dev.tailbound.files;

import static java.util.Objects.requireNonNullElse;

import dev.tailbound.files.cells.Durations;
import dev.tailbound.files.cells.Quantity;
import dev.tailbound.files.common.Option;
import dev.tailbound.files.common.Options;
import dev.tailbound.files.common.Warnings;
import dev.tailbound.files.formats.Row;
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
 * for. Any other unit must be the same in every row, and is dropped.
 */
final class UnitConverter {
    static final String LOSS = "loss";

    private static final String DURATION = "a length of time";
    private static final int MOST_CACHED_UNITS = 100;

    private final double targetNanos;
    private final boolean isTargetStated;
    private final Options options;
    private final Set<String> converted = new HashSet<>();
    private final Map<String, Double> nanosByUnit = new HashMap<>();

    /** By role: the length of its first unit of time. */
    private final Map<String, Double> firstUnitNanos = new HashMap<>();

    /** By role: the unit of its first value, and where that stands. */
    private final Map<String, FirstValue> firstValues = new LinkedHashMap<>();

    private record FirstValue(String unit, String example, long line) {}

    UnitConverter(Options options, @Nullable String experimentUnit) {
        double stated = Durations.ofUnit(
                requireNonNullElse(options.get(Option.DURATION_UNIT), requireNonNullElse(experimentUnit, "")));
        this.targetNanos = stated == Durations.SECOND ? Durations.SECOND : Durations.MILLISECOND;
        this.isTargetStated = stated == targetNanos;
        this.options = options;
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
                : !Double.isNaN(nanos) && firstUnitNanos.computeIfAbsent(label, absent -> nanos) != nanos) {
            converted.add(label);
        }
    }

    double of(double value, String unit, Row row, String label, String cell) {
        double nanos = unit.isEmpty() || !converts(label) ? Double.NaN : nanosIn(unit);
        if (!Double.isNaN(nanos)) {
            return nanos == targetNanos
                    ? checked(value, DURATION, row, label, cell)
                    : ofNanos(value * nanos, row, label, cell);
        }
        return checked(value, unit, row, label, cell);
    }

    double ofNanos(double nanos, Row row, String label, String cell) {
        return checked(nanos / targetNanos, DURATION, row, label, cell);
    }

    void warn(Warnings warnings) {
        firstValues.forEach((label, first) -> {
            String start = "Every " + label + " is ";
            if (first.unit().equals(DURATION) && !isTargetStated) {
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

    private double checked(double value, String unit, Row row, String label, String cell) {
        if (Math.abs(value) > Losses.LIMIT) {
            throw NumberReader.fault(row, label, cell, "is beyond ±1e100");
        }
        FirstValue first = firstValues.get(label);
        // Zero is the same in every unit.
        if (value == 0 || (first != null && first.unit().equals(unit))) {
            return value;
        }
        if (first == null) {
            firstValues.put(label, new FirstValue(unit, cell, row.line()));
            return value;
        }
        throw NumberReader.fault(
                row,
                label,
                cell,
                "is not a number in the same unit as " + UserText.quoted(first.example()) + " on line " + first.line()
                        + ". Convert them all to one unit");
    }

    /** The experiment's unit applies only to the loss, while {@code durationUnit} applies to the metrics too. */
    private boolean converts(String label) {
        return converted.contains(label) || (label.equals(LOSS) ? isTargetStated : options.has(Option.DURATION_UNIT));
    }

    private double nanosIn(String unit) {
        return nanosByUnit.size() < MOST_CACHED_UNITS
                ? nanosByUnit.computeIfAbsent(unit, Durations::ofUnit)
                : Durations.ofUnit(unit);
    }
}
