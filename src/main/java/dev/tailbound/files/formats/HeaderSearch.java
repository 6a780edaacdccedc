package dev.tailbound.files.formats;

import static java.util.Objects.requireNonNullElse;

import dev.tailbound.files.cells.Cells;
import dev.tailbound.files.cells.ColumnName;
import dev.tailbound.files.cells.ParsedNumber;
import dev.tailbound.files.cells.ParsedTime;
import dev.tailbound.files.cells.Quantity;
import dev.tailbound.files.common.FileFault;
import dev.tailbound.files.common.Option;
import dev.tailbound.files.common.Options;
import dev.tailbound.platform.text.UserText;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/** Finds the header among a file's first rows. Each candidate holds those rows as split by one delimiter. */
final class HeaderSearch {
    static final int ROWS_SEARCHED = 100;

    private HeaderSearch() {}

    record Found(int candidate, Row header) {}

    /** The header is the row that names the arm and the loss, or else the first row of names above numbers. */
    static Found find(List<List<Row>> candidates, Options options) {
        Found named = first(candidates, (rows, at) -> namesArmAndLoss(rows.get(at), options));
        if (named != null) {
            refuseDataAbove(named.header(), candidates.get(named.candidate()), options);
            return named;
        }
        Found likely = first(candidates, (rows, at) -> isHeaderAboveData(rows, at, options, true));
        likely = likely != null ? likely : first(candidates, (rows, at) -> isHeaderAboveData(rows, at, options, false));
        if (likely != null) {
            return likely;
        }
        Row start = candidates.stream()
                .flatMap(
                        rows -> rows.stream().filter(row -> !row.isBlankFrom(0)).limit(1))
                .min(Comparator.comparing(Row::line).thenComparing(row -> -row.cells().length))
                .orElseThrow(() -> new FileFault(
                        "The file is empty. It needs a header that names its columns, such as arm,loss."));
        throw FileFault.atLine(
                start.line(),
                "the file starts with " + UserText.quotedList(start.names(), 5)
                        + ", and no header names a column of arms and one of losses. Add a line above the rows that names each column, with arm and loss for those two");
    }

    private static @Nullable Found first(List<List<Row>> candidates, BiPredicate<List<Row>, Integer> isHeader) {
        for (int at = 0; at < ROWS_SEARCHED; at++) {
            for (int candidate = 0; candidate < candidates.size(); candidate++) {
                List<Row> rows = candidates.get(candidate);
                if (at < rows.size() && isHeader.test(rows, at)) {
                    return new Found(candidate, rows.get(at));
                }
            }
        }
        return null;
    }

    private static boolean namesArmAndLoss(Row row, Options options) {
        return columnOf(row, options, Option.ARM_COLUMN, "arm") >= 0 && lossColumnOf(row, options) >= 0;
    }

    private static int lossColumnOf(Row row, Options options) {
        return columnOf(row, options, options.has(Option.END_COLUMN) ? Option.END_COLUMN : Option.LOSS_COLUMN, "loss");
    }

    private static int columnOf(Row row, Options options, Option option, String defaultName) {
        List<Integer> columns = row.columnsNamed(requireNonNullElse(options.get(option), defaultName));
        return columns.isEmpty() ? -1 : columns.get(0);
    }

    /** No data may stand above a header. Otherwise a row with a missing loss could pass for the header. */
    private static boolean isHeaderAboveData(List<Row> rows, int at, Options options, boolean mustBeAsWide) {
        Row row = rows.get(at);
        List<Row> below =
                rows.stream().skip(at + 1L).filter(each -> !each.isBlankFrom(0)).toList();
        boolean isNames = options.is(Option.LAYOUT, "wide")
                ? Quantity.parse(row.trimmed(0)) == null && !ParsedTime.isDate(row.trimmed(0))
                : (!hasNumber(row) || isHeaderOfASummary(row))
                        && row.names().stream().noneMatch(ParsedTime::isDate);
        return isNames
                && row.names().stream().filter(name -> !name.isEmpty()).count() >= 2
                && !below.isEmpty()
                && (!mustBeAsWide || below.get(0).cells().length == row.cells().length)
                && (holdsALoss(below.get(0))
                        || (below.get(0).names().stream().anyMatch(HeaderSearch::mayStandForANumber)
                                && below.stream().anyMatch(HeaderSearch::holdsALoss)))
                && rows.stream()
                        .limit(at)
                        .noneMatch(above -> above.cells().length == row.cells().length && hasNumber(above));
    }

    /** Its percentiles may be named 50% and 95%, which look like numbers. */
    private static boolean isHeaderOfASummary(Row row) {
        return row.names().stream().allMatch(name -> name.endsWith("%") || !Quantity.isOrdinary(name))
                && row.names().stream()
                        .anyMatch(name ->
                                !name.endsWith("%") && ColumnName.of(name).suggestsStatistic());
    }

    /** A first row with a bad loss must be refused for that loss, and not mistaken for the header. */
    private static boolean mayStandForANumber(String cell) {
        return Cells.isMissing(cell)
                || cell.matches("(?i)[#<>~(≈]\\S.*|[-+]?(inf(inity)?|\\p{Nd}.*)|time-?d? ?out|error|fail(ed|ure)?");
    }

    /** Two times count as a loss, because they may be a start and an end. */
    private static boolean holdsALoss(Row row) {
        return hasNumber(row)
                || row.names().stream().anyMatch(Cells::isDurationOrFormula)
                || row.names().stream().filter(ParsedTime::isDate).count() >= 2;
    }

    private static boolean hasNumber(Row row) {
        return row.names().stream().anyMatch(Quantity::isOrdinary);
    }

    /** Lines above the header are skipped as a title, which must not happen to a row with a loss. */
    private static void refuseDataAbove(Row header, List<Row> rows, Options options) {
        int arm = columnOf(header, options, Option.ARM_COLUMN, "arm");
        int loss = lossColumnOf(header, options);
        for (Row row : rows) {
            if (row.line() < header.line()
                    && row.cells().length > Math.max(arm, loss)
                    && ParsedNumber.parse(row.get(loss)) != null) {
                throw FileFault.atLine(
                        row.line(),
                        "a row with a loss stands above the header on line " + header.line()
                                + ". Move it below the header, or remove it");
            }
        }
    }
}
