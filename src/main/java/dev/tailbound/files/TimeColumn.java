package dev.tailbound.files;

import static java.util.Objects.requireNonNull;

import dev.tailbound.files.cells.ParsedTime;
import dev.tailbound.files.common.FileFault;
import dev.tailbound.files.common.Option;
import dev.tailbound.files.common.Options;
import dev.tailbound.files.formats.Row;
import dev.tailbound.platform.text.UserText;
import org.jspecify.annotations.Nullable;

/** How one file writes its times. A date like 01/02/2026 means what the file's other dates show it to mean, or is refused. */
final class TimeColumn {
    private final int column;
    private final Options options;
    private @Nullable TimeRanks dayFirst;
    private @Nullable TimeRanks monthFirst;
    private @Nullable Row first;
    private @Nullable Row ambiguous;
    private ParsedTime.Kind kind = ParsedTime.Kind.NUMBER;

    TimeColumn(int column, Options options) {
        this.column = column;
        this.options = options;
        dayFirst = options.is(Option.DATE_ORDER, "mdy") ? null : new TimeRanks();
        monthFirst = options.is(Option.DATE_ORDER, "dmy") ? null : new TimeRanks();
    }

    /** Every row passes through here before any is placed. */
    void study(Row row) {
        ParsedTime moment = moment(row);
        if (first == null) {
            first = row;
            kind = moment.kind();
        }
        if (moment.kind() != kind) {
            throw fault(
                    row,
                    "cannot be put in order with " + UserText.quoted(first.get(column)) + " on line " + first.line()
                            + ". Write all times the same way, each with a zone or none");
        }
        dayFirst = add(dayFirst, moment.dayFirst());
        monthFirst = add(monthFirst, moment.monthFirst());
        if (dayFirst == null && monthFirst == null) {
            throw fault(
                    row,
                    "has its day and month in another order than the dates before it, or than was asked. Write all dates the same way");
        }
        ambiguous = ambiguous == null && moment.dayFirst() != moment.monthFirst() ? row : ambiguous;
    }

    void settle() {
        if (dayFirst != null && monthFirst != null && ambiguous != null) {
            throw fault(
                    ambiguous,
                    "is ambiguous: it may start with the day or the month. Say which, with "
                            + options.advice(Option.DATE_ORDER, "dmy") + " or "
                            + options.advice(Option.DATE_ORDER, "mdy"));
        }
        chosen().close();
    }

    double place(long index, Row row) {
        ParsedTime moment = moment(row);
        return chosen().place(index, dayFirst != null ? moment.dayFirst() : moment.monthFirst());
    }

    private TimeRanks chosen() {
        return requireNonNull(dayFirst != null ? dayFirst : monthFirst);
    }

    private ParsedTime moment(Row row) {
        ParsedTime moment = ParsedTime.parse(row.trimmed(column));
        if (moment == null) {
            throw fault(row, ParsedTime.COMPLAINT);
        }
        return moment;
    }

    private static @Nullable TimeRanks add(@Nullable TimeRanks reading, double time) {
        if (reading == null || Double.isNaN(time)) {
            return null;
        }
        reading.add(time);
        return reading;
    }

    private FileFault fault(Row row, String complaint) {
        return FileFault.atLine(row.line(), "the time " + UserText.quoted(row.get(column)) + " " + complaint);
    }
}
