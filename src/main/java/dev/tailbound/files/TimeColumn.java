package dev.tailbound.files;

import static java.util.Objects.requireNonNull;

import dev.tailbound.files.cells.ParsedTime;
import dev.tailbound.files.common.FileFault;
import dev.tailbound.files.common.Option;
import dev.tailbound.files.common.Options;
import dev.tailbound.files.formats.Row;
import dev.tailbound.platform.text.UserText;
import org.jspecify.annotations.Nullable;

/** Reads the time column. A date like 01/02/2026 is refused unless other dates show whether the day comes first. */
final class TimeColumn {
    private final int column;
    private final Options options;
    private @Nullable TimeRanks dayFirst;
    private @Nullable TimeRanks monthFirst;
    private @Nullable Row first;
    private @Nullable Row firstAmbiguous;
    private ParsedTime.Kind kind = ParsedTime.Kind.NUMBER;

    TimeColumn(int column, Options options) {
        this.column = column;
        this.options = options;
        dayFirst = options.is(Option.DATE_ORDER, "mdy") ? null : new TimeRanks();
        monthFirst = options.is(Option.DATE_ORDER, "dmy") ? null : new TimeRanks();
    }

    /** Every row must be observed before any row is ranked. */
    void observe(Row row) {
        ParsedTime time = time(row);
        if (first == null) {
            first = row;
            kind = time.kind();
        }
        if (time.kind() != kind) {
            throw fault(
                    row,
                    "cannot be put in order with " + UserText.quoted(first.get(column)) + " on line " + first.line()
                            + ". Write all times the same way, each with a zone or none");
        }
        dayFirst = add(dayFirst, time.dayFirst());
        monthFirst = add(monthFirst, time.monthFirst());
        if (dayFirst == null && monthFirst == null) {
            throw fault(
                    row,
                    "has its day and month in another order than the dates before it, or than was asked. Write all dates the same way");
        }
        firstAmbiguous = firstAmbiguous == null && time.dayFirst() != time.monthFirst() ? row : firstAmbiguous;
    }

    void finish() {
        if (dayFirst != null && monthFirst != null && firstAmbiguous != null) {
            throw fault(
                    firstAmbiguous,
                    "is ambiguous: it may start with the day or the month. Say which, with "
                            + options.advice(Option.DATE_ORDER, "dmy") + " or "
                            + options.advice(Option.DATE_ORDER, "mdy"));
        }
        chosen().finish();
    }

    double seconds(Row row) {
        ParsedTime time = time(row);
        return dayFirst != null ? time.dayFirst() : time.monthFirst();
    }

    double timeRank(long index, double seconds) {
        return chosen().rank(index, seconds);
    }

    private TimeRanks chosen() {
        return requireNonNull(dayFirst != null ? dayFirst : monthFirst);
    }

    private ParsedTime time(Row row) {
        ParsedTime time = ParsedTime.parse(row.trimmed(column));
        if (time == null) {
            throw fault(row, ParsedTime.NOT_A_TIME);
        }
        return time;
    }

    private static @Nullable TimeRanks add(@Nullable TimeRanks ranks, double time) {
        if (ranks == null || Double.isNaN(time)) {
            return null;
        }
        ranks.add(time);
        return ranks;
    }

    private FileFault fault(Row row, String complaint) {
        return new LabelledCell(row.line(), "time", row.get(column)).fault(complaint);
    }
}
