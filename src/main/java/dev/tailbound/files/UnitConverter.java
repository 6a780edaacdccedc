package dev.tailbound.files;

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

/**
 * The unit of each role, such as the loss. Lengths of time are converted where they differ or a unit was asked for. Any
 * other unit must be the same throughout, and is only dropped.
 */
final class UnitConverter {
    private static final String TIME = "a length of time";
    private static final int MOST_REMEMBERED = 100;

    private final DurationUnit wanted;
    private final Options options;
    private final Set<String> converted = new HashSet<>();
    private final Map<String, Double> nanosByUnit = new HashMap<>();

    /** By role: the length of its first unit of time. */
    private final Map<String, Double> firstLengths = new HashMap<>();

    /** By role: the unit of its first value, and where that stands. */
    private final Map<String, First> firsts = new LinkedHashMap<>();

    private record First(String unit, String example, long line) {}

    UnitConverter(DurationUnit wanted, Options options) {
        this.wanted = wanted;
        this.options = options;
    }

    void convertTimesOf(String role) {
        converted.add(role);
    }

    void study(String cell, String role) {
        if (cell.isEmpty()
                || (Character.isDigit(cell.charAt(cell.length() - 1)) && cell.indexOf(':') < 0)
                || converted.contains(role)) {
            return;
        }
        Quantity quantity = Quantity.parse(cell);
        double nanos = quantity == null ? Double.NaN : nanosIn(quantity.unit());
        if (quantity == null
                ? Durations.isCompound(cell)
                : !Double.isNaN(nanos) && firstLengths.computeIfAbsent(role, absent -> nanos) != nanos) {
            converted.add(role);
        }
    }

    double of(double value, String unit, Row row, String role, String cell) {
        double nanos = unit.isEmpty() || !converted.contains(role) ? Double.NaN : nanosIn(unit);
        if (!Double.isNaN(nanos)) {
            return nanos == wanted.nanos()
                    ? checked(value, TIME, row, role, cell)
                    : ofNanos(value * nanos, row, role, cell);
        }
        return checked(value, unit, row, role, cell);
    }

    double ofNanos(double nanos, Row row, String role, String cell) {
        return checked(nanos / wanted.nanos(), TIME, row, role, cell);
    }

    void warn(Warnings warnings) {
        firsts.forEach((role, first) -> {
            String start = "Every " + role + " is ";
            if (first.unit().equals(TIME) && !wanted.isStated()) {
                warnings.add(start + TIME + ", and was read in milliseconds. For seconds, add "
                        + options.advice(Option.DURATION_UNIT, "s"));
            } else if (!first.unit().isEmpty() && !first.unit().equals(TIME)) {
                warnings.add(start + "in " + UserText.quoted(first.unit()) + ", from line " + first.line()
                        + " on, and was read as its number. Its budget must be in that unit too."
                        + (Double.isNaN(nanosIn(first.unit())) || nanosIn(first.unit()) == Durations.MILLISECOND
                                ? ""
                                : " For milliseconds, add " + options.advice(Option.DURATION_UNIT, "ms")));
            }
        });
    }

    private double checked(double value, String unit, Row row, String role, String cell) {
        if (Math.abs(value) > Losses.LIMIT) {
            throw NumberReader.fault(row, role, cell, "is beyond ±1e100");
        }
        First first = firsts.get(role);
        // Nothing is nothing in any unit.
        if (value == 0 || (first != null && first.unit().equals(unit))) {
            return value;
        }
        if (first == null) {
            firsts.put(role, new First(unit, cell, row.line()));
            return value;
        }
        throw NumberReader.fault(
                row,
                role,
                cell,
                "is not a number in the same unit as " + UserText.quoted(first.example()) + " on line " + first.line()
                        + ". Convert them all to one unit");
    }

    private double nanosIn(String unit) {
        return nanosByUnit.size() < MOST_REMEMBERED
                ? nanosByUnit.computeIfAbsent(unit, Durations::ofUnit)
                : Durations.ofUnit(unit);
    }
}
