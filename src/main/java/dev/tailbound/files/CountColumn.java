package dev.tailbound.files;

import dev.tailbound.files.cells.ParsedNumber;
import dev.tailbound.files.common.FileFault;
import dev.tailbound.files.common.Option;
import dev.tailbound.files.common.Options;
import dev.tailbound.files.formats.Row;
import dev.tailbound.files.formats.Table;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Reads how many calls a row stands for. Without such a column, each row is one call. */
final class CountColumn {
    /** Each call is passed on by itself, and this many take about as long as the largest file. */
    static final long MOST_CALLS = 20_000_000;

    private final int column;
    private final Options options;
    private final boolean hasDecimalPoint;
    private long total;

    CountColumn(int column, Table table, Options options) {
        this.column = column;
        this.options = options;
        this.hasDecimalPoint =
                options.has(Option.DECIMAL) ? options.is(Option.DECIMAL, "point") : table.delimiter() == ',';
    }

    /** The same as {@link #of}, for the first pass. It refuses a file with too many calls. */
    long observe(Row row) {
        long calls = of(row);
        total += calls;
        if (column >= 0 && total > MOST_CALLS) {
            throw FileFault.atLine(
                    row.line(),
                    "the counts add up to more than " + MOST_CALLS / 1_000_000
                            + " million calls. Divide them all by one number");
        }
        return calls;
    }

    /** A count is whole, which shows what the mark in 1.234 means. It leaves only a cell such as 1.000 open. */
    long of(Row row) {
        if (column < 0) {
            return 1;
        }
        ParsedNumber number = ParsedNumber.parse(row.trimmed(column));
        List<Double> readings = number == null
                ? List.of()
                : Stream.of(number.withPoint(), number.withComma())
                        .filter(Objects::nonNull)
                        .filter(value -> value >= 0 && value == Math.rint(value))
                        .distinct()
                        .toList();
        LabelledCell cell = new LabelledCell(row.line(), "count", row.trimmed(column));
        if (readings.isEmpty()) {
            throw cell.fault("is not a whole number of calls. Write one, or remove the row");
        }
        if (readings.size() > 1 && !hasDecimalPoint && !options.has(Option.DECIMAL)) {
            throw cell.fault("is ambiguous. Say which is the decimal mark, with "
                    + options.advice(Option.DECIMAL, "point") + " or " + options.advice(Option.DECIMAL, "comma"));
        }
        return (long) Math.min(MOST_CALLS + 1.0, readings.get(hasDecimalPoint ? 0 : readings.size() - 1));
    }
}
