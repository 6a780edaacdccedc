package dev.tailbound.files;

import dev.tailbound.files.cells.Durations;
import dev.tailbound.files.cells.ParsedTime;
import dev.tailbound.files.common.FileFault;
import dev.tailbound.files.common.Option;
import dev.tailbound.files.common.Options;
import dev.tailbound.files.common.Warnings;
import dev.tailbound.files.formats.Row;
import dev.tailbound.platform.text.UserText;
import java.math.BigDecimal;
import java.util.stream.DoubleStream;

/** Computes a call's loss as the time from its start column to its end column. */
record ElapsedTime(int start, int end, UnitConverter units, Options options, Warnings warnings) {
    /** A number is taken for a time since 1970 if it falls between the years 2001 and 2103. */
    private static final double MIN_EPOCH_SECONDS = 1e9;

    private static final double MAX_EPOCH_SECONDS = 4.2e9;

    double of(Row row) {
        String from = row.trimmed(start);
        String to = row.trimmed(end);
        double elapsed = Durations.isCompound(from) && Durations.isCompound(to)
                ? units.ofElapsed(Durations.ofCompound(to) - Durations.ofCompound(from))
                : between(time(row, from), time(row, to), row);
        if (!(elapsed >= 0)) {
            throw fault(row, "is before the start. Check the order of the two columns, or mend the row");
        }
        return elapsed;
    }

    private double between(ParsedTime from, ParsedTime to, Row row) {
        if (from.kind() != to.kind()) {
            throw fault(row, "is not written like the start. Write all times the same way, each with a zone or none");
        }
        if (from.kind() == ParsedTime.Kind.NUMBER) {
            return betweenNumbers(row);
        }
        double dayFirst = options.is(Option.DATE_ORDER, "mdy") ? Double.NaN : to.dayFirst() - from.dayFirst();
        double monthFirst = options.is(Option.DATE_ORDER, "dmy") ? Double.NaN : to.monthFirst() - from.monthFirst();
        // Day-first and month-first differ only across midnight. No call lasts a month, so the shorter is right.
        double seconds = DoubleStream.of(dayFirst, monthFirst)
                .filter(each -> each >= 0)
                .min()
                .orElse(-1);
        // A double holds the seconds since 1970 only to about a microsecond.
        return units.ofElapsed(Math.rint(seconds * 1e6) * 1e3);
    }

    /** The size of the start shows whether the times are in seconds, milliseconds, microseconds or nanoseconds. */
    private double betweenNumbers(Row row) {
        BigDecimal from = new BigDecimal(row.trimmed(start).replace(',', '.'));
        BigDecimal elapsed = new BigDecimal(row.trimmed(end).replace(',', '.')).subtract(from);
        for (int digits = 0; digits <= 9; digits += 3) {
            double seconds = from.movePointLeft(digits).doubleValue();
            if (seconds >= MIN_EPOCH_SECONDS && seconds < MAX_EPOCH_SECONDS) {
                if (elapsed.compareTo(from) > 0 || row.trimmed(start).matches("\\d[.,]\\d{1,6}[eE].*")) {
                    throw fault(row, "is in another unit, or both have been rounded. Export the times again");
                }
                return units.ofElapsed(elapsed.movePointRight(9 - digits).doubleValue());
            }
        }
        String unit = options.get(Option.LOSS_UNIT);
        if (unit != null) {
            return units.ofElapsed(elapsed.doubleValue() * Durations.ofUnit(unit));
        }
        warnings.add(
                "Starts and ends that are no times since 1970 were subtracted as they are. The budget must be in their unit, unless you name that with lossUnit.");
        return elapsed.doubleValue();
    }

    private static ParsedTime time(Row row, String cell) {
        ParsedTime time = Durations.isCompound(cell) ? null : ParsedTime.parse(cell);
        if (time == null) {
            throw new LabelledCell(row.line(), "time", cell).fault(ParsedTime.NOT_A_TIME);
        }
        return time;
    }

    private FileFault fault(Row row, String complaint) {
        return FileFault.atLine(
                row.line(),
                "the call starts at " + UserText.quoted(row.get(start)) + ", and its end "
                        + UserText.quoted(row.get(end)) + " " + complaint);
    }
}
