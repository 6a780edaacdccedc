package dev.tailbound.files;

import static java.util.Objects.requireNonNullElse;

import dev.tailbound.files.cells.Cells;
import dev.tailbound.files.cells.DecimalMark;
import dev.tailbound.files.cells.Durations;
import dev.tailbound.files.cells.ParsedNumber;
import dev.tailbound.files.cells.Quantity;
import dev.tailbound.files.common.Option;
import dev.tailbound.files.common.Options;
import dev.tailbound.files.formats.Row;
import dev.tailbound.platform.text.UserText;
import dev.tailbound.platform.text.WireName;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a file's numbers. A value like 1.234 is refused unless the file shows what its point means. */
final class NumberReader {
    private static final Pattern LIST_OF_ATTEMPTS = Pattern.compile("([\\d.]+|-)((, | : )([\\d.]+|-)){1,20}");

    private final char delimiter;
    private final UnitConverter units;
    private final Options options;
    private final boolean isMarkGiven;

    private @Nullable DecimalMark mark;
    private String reasonForMark = "as was asked";
    private boolean groupsThousands;

    NumberReader(char delimiter, Options options, UnitConverter units) {
        this.units = units;
        String decimal = options.get(Option.DECIMAL);
        this.delimiter = delimiter;
        this.options = options;
        this.isMarkGiven = decimal != null;
        this.mark = decimal == null ? null : WireName.parse(DecimalMark.class, decimal);
    }

    /** Every cell must be observed before any cell is read. */
    void observe(Row row, int column, String label) {
        String cell = row.get(column);
        units.observe(Cells.trimmed(cell), label);
        int marks = marksIn(cell);
        boolean mayShowMark = (marks > 0 && mark == null) || (marks > 1 && !groupsThousands);
        Quantity quantity = mayShowMark && !row.numbers().get(column) ? Quantity.parse(Cells.trimmed(cell)) : null;
        if (quantity == null) {
            return;
        }
        groupsThousands |= marksIn(quantity.digits()) > 1;
        if (mark == null && quantity.number().onlyValidMark() != null) {
            mark = quantity.number().onlyValidMark();
            reasonForMark = "as in " + UserText.quoted(cell) + " on line " + row.line();
        }
    }

    double read(Row row, int column, String label) {
        LabelledCell cell = new LabelledCell(row.line(), label, row.trimmed(column));
        Quantity quantity = Quantity.parse(cell.text());
        if (quantity == null) {
            double nanos = Durations.ofCompound(cell.text());
            if (Double.isNaN(nanos)) {
                throw cell.fault(complaint(cell.text()));
            }
            return units.ofNanos(nanos, cell);
        }
        double value = row.numbers().get(column)
                ? requireNonNullElse(quantity.number().withPoint(), Double.POSITIVE_INFINITY)
                : value(quantity.number(), cell);
        // Adding zero turns -0.0 into 0.0.
        return units.of(value, quantity.unit(), cell) + 0.0;
    }

    private double value(ParsedNumber number, LabelledCell cell) {
        DecimalMark assumed = requireNonNullElse(mark, DecimalMark.POINT);
        Double value = number.valueWith(assumed);
        if (value == null) {
            throw cell.fault("does not fit the decimal " + WireName.of(assumed) + ", " + reasonForMark
                    + ". Write all numbers the same way");
        }
        if (number.onlyValidMark() == null && number.written() != null && !isMeaningKnown(number.written())) {
            throw cell.fault("is ambiguous: its " + WireName.of(number.written())
                    + " may mark decimals or thousands. Say which is the decimal mark, with "
                    + options.advice(Option.DECIMAL, "point") + " or "
                    + options.advice(Option.DECIMAL, "comma"));
        }
        return value;
    }

    /** Whether the file shows what this mark means in a value like 1.234. */
    private boolean isMeaningKnown(DecimalMark written) {
        if (mark == null) {
            // A file that separates its cells with commas is assumed to use a decimal point.
            return delimiter == ',' && written == DecimalMark.POINT;
        }
        return written == mark || isMarkGiven || groupsThousands;
    }

    private static int marksIn(String text) {
        int marks = 0;
        for (int at = 0; at < text.length(); at++) {
            marks += text.charAt(at) == '.' || text.charAt(at) == ',' ? 1 : 0;
        }
        return marks;
    }

    private static String complaint(String cell) {
        if (cell.equals(Cells.UNSAVED_FORMULA)) {
            return "is a formula, and the formulas have no saved values. Open the workbook in a spreadsheet, have it calculate and save it, or write the numbers themselves";
        }
        return LIST_OF_ATTEMPTS.matcher(cell).matches()
                ? "lists several attempts, as a proxy logs its retries. Give each attempt a row, or take the loss from a column for the whole call"
                : "is not a number. Write one, or leave the cell empty";
    }
}
