package dev.tailbound.platform.files;

import static java.util.Objects.requireNonNullElse;

import dev.tailbound.platform.text.Losses;
import dev.tailbound.platform.text.UserText;
import dev.tailbound.platform.text.WireName;
import org.jspecify.annotations.Nullable;

/** How one file writes its numbers. A value like 1.234 means what the file's other values show it to mean, or is refused. */
final class NumberStyle {
    private final char delimiter;
    private final boolean chosen;
    private @Nullable DecimalMark mark;
    private String proof = "as was asked";
    private boolean groupsThousands;

    NumberStyle(char delimiter, @Nullable DecimalMark chosen) {
        this.delimiter = delimiter;
        this.chosen = chosen != null;
        this.mark = chosen;
    }

    /** Every cell passes through here before any is read. */
    void study(long line, String cell) {
        boolean point = cell.indexOf('.') >= 0;
        boolean comma = cell.indexOf(',') >= 0;
        boolean twice = cell.indexOf('.') != cell.lastIndexOf('.') || cell.indexOf(',') != cell.lastIndexOf(',');
        groupsThousands |= (point && comma) || twice;
        Numeral numeral = mark == null && (point || comma) ? Numeral.parse(cell) : null;
        if (numeral != null && numeral.provenMark() != null) {
            mark = numeral.provenMark();
            proof = "as in " + UserText.quoted(cell) + " on line " + line;
        }
    }

    double read(long line, String cell) {
        Numeral numeral = Numeral.parse(cell);
        if (numeral == null) {
            throw fault(line, cell, "is not a number. Write digits only, with no unit, or leave the cell empty");
        }
        DecimalMark assumed = requireNonNullElse(mark, DecimalMark.POINT);
        Double value = numeral.under(assumed);
        if (value == null) {
            throw fault(
                    line,
                    cell,
                    "does not fit the decimal " + WireName.of(assumed) + ", " + proof
                            + ". Write all losses the same way");
        }
        if (numeral.provenMark() == null && numeral.written() != null && !isSettled(numeral.written())) {
            throw fault(
                    line,
                    cell,
                    "is ambiguous: its " + WireName.of(numeral.written())
                            + " may mark decimals or thousands. Set the option decimal to point or comma");
        }
        if (Math.abs(value) > Losses.LIMIT) {
            throw fault(line, cell, "is beyond ±1e100");
        }
        return value + 0.0;
    }

    /** Whether the file shows what this mark means in a value like 1.234. */
    private boolean isSettled(DecimalMark written) {
        if (mark == null) {
            // Where the comma parts the cells, the point marks the decimals.
            return delimiter == ',' && written == DecimalMark.POINT;
        }
        return written == mark || chosen || groupsThousands;
    }

    private static FileFault fault(long line, String cell, String complaint) {
        return FileFault.atLine(line, "the loss " + UserText.quoted(cell) + " " + complaint);
    }
}
