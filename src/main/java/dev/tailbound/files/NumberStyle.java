package dev.tailbound.files;

import static java.util.Objects.requireNonNullElse;

import dev.tailbound.platform.text.Losses;
import dev.tailbound.platform.text.UserText;
import dev.tailbound.platform.text.WireName;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How one file writes its numbers. A value like 1.234 means what the file's other values show it to mean, or is refused.
 * A column may have one unit throughout.
 */
final class NumberStyle {
    private final char delimiter;
    private final Options options;
    private final boolean chosen;

    /** By the column's role: the unit of its first value, and where that stands. */
    private final Map<String, Unit> units = new LinkedHashMap<>();

    private @Nullable DecimalMark mark;
    private String proof = "as was asked";
    private boolean groupsThousands;

    private record Unit(String name, String example, long line) {}

    NumberStyle(char delimiter, Options options) {
        String decimal = options.get(Option.DECIMAL);
        this.delimiter = delimiter;
        this.options = options;
        this.chosen = decimal != null;
        this.mark = decimal == null ? null : WireName.parse(DecimalMark.class, decimal);
    }

    /** Every cell passes through here before any is read. */
    void study(Row row, int column) {
        String cell = row.get(column);
        int marks = marksIn(cell);
        boolean mayTell = (marks > 0 && mark == null) || (marks > 1 && !groupsThousands);
        Quantity quantity = mayTell && !row.numbers().get(column) ? Quantity.parse(Cells.trimmed(cell)) : null;
        if (quantity == null) {
            return;
        }
        groupsThousands |= marksIn(quantity.digits()) > 1;
        if (mark == null && quantity.numeral().provenMark() != null) {
            mark = quantity.numeral().provenMark();
            proof = "as in " + UserText.quoted(cell) + " on line " + row.line();
        }
    }

    /** The role is "loss", or names a metric. */
    double read(Row row, int column, String role) {
        String cell = row.trimmed(column);
        Quantity quantity = Quantity.parse(cell);
        if (quantity == null) {
            throw fault(row, role, cell, "is not a number. Write one, or leave the cell empty");
        }
        double value = row.numbers().get(column)
                ? requireNonNullElse(quantity.numeral().withPoint(), Double.POSITIVE_INFINITY)
                : value(quantity.numeral(), row, role, cell);
        if (Math.abs(value) > Losses.LIMIT) {
            throw fault(row, role, cell, "is beyond ±1e100");
        }
        // Nothing is nothing in any unit.
        if (value != 0) {
            checkUnit(quantity.unit(), row, role, cell);
        }
        return value + 0.0;
    }

    void warnOfUnits(Warnings warnings) {
        units.forEach((role, unit) -> {
            if (!unit.name().isEmpty()) {
                warnings.add("Every " + role + " is in " + UserText.quoted(unit.name()) + ", from line " + unit.line()
                        + " on, and was read as its number. Its budget must be in that unit too.");
            }
        });
    }

    private double value(Numeral numeral, Row row, String role, String cell) {
        DecimalMark assumed = requireNonNullElse(mark, DecimalMark.POINT);
        Double value = numeral.under(assumed);
        if (value == null) {
            throw fault(
                    row,
                    role,
                    cell,
                    "does not fit the decimal " + WireName.of(assumed) + ", " + proof
                            + ". Write all numbers the same way");
        }
        if (numeral.provenMark() == null && numeral.written() != null && !isSettled(numeral.written())) {
            throw fault(
                    row,
                    role,
                    cell,
                    "is ambiguous: its " + WireName.of(numeral.written())
                            + " may mark decimals or thousands. Say which is the decimal mark, with "
                            + options.advice(Option.DECIMAL, "point") + " or "
                            + options.advice(Option.DECIMAL, "comma"));
        }
        return value;
    }

    private void checkUnit(String unit, Row row, String role, String cell) {
        Unit first = units.get(role);
        if (first == null) {
            units.put(role, new Unit(unit, cell, row.line()));
        } else if (!first.name().equals(unit)) {
            String other = UserText.quoted(first.example()) + " on line " + first.line();
            throw fault(
                    row,
                    role,
                    cell,
                    (unit.isEmpty() || first.name().isEmpty()
                                    ? "is not a number in the same unit as " + other
                                    : "mixes the unit " + UserText.quoted(unit) + " with the "
                                            + UserText.quoted(first.name()) + " of " + other)
                            + ". Convert them all to one unit");
        }
    }

    /** Whether the file shows what this mark means in a value like 1.234. */
    private boolean isSettled(DecimalMark written) {
        if (mark == null) {
            // Where the comma parts the cells, the point marks the decimals.
            return delimiter == ',' && written == DecimalMark.POINT;
        }
        return written == mark || chosen || groupsThousands;
    }

    private static int marksIn(String text) {
        int marks = 0;
        for (int at = 0; at < text.length(); at++) {
            marks += text.charAt(at) == '.' || text.charAt(at) == ',' ? 1 : 0;
        }
        return marks;
    }

    private static FileFault fault(Row row, String role, String cell, String complaint) {
        return FileFault.atLine(row.line(), "the " + role + " " + UserText.quoted(cell) + " " + complaint);
    }
}
