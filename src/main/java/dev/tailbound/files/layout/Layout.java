package dev.tailbound.files.layout;

import dev.tailbound.files.cells.Cells;
import dev.tailbound.files.cells.Condition;
import dev.tailbound.files.formats.Row;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Which column holds what. A column is -1 if the file has no such column.
 *
 * @param arms the columns whose cells make the arm's name; none in the wide layout
 * @param losses the loss column, or the end column if there is a {@code start}; in the wide layout, a column per arm
 * @param metrics the column of each metric other than the loss
 * @param unreadTime a column that looks like times, but that the user did not name as the time column
 */
public record Layout(
        List<Integer> arms,
        List<Integer> losses,
        int start,
        List<Integer> metrics,
        int time,
        int segment,
        int count,
        int unreadTime,
        List<ColumnCondition> where,
        List<ColumnCondition> failedWhen) {
    /** If a row has no number for this metric, {@code failedWhen} supplies 1 or 0. */
    public static final String ERROR_METRIC = "error";

    record ColumnCondition(int column, Condition condition) {
        boolean passes(Row row) {
            return condition.holdsFor(row.trimmed(column));
        }
    }

    public boolean isWide() {
        return arms.isEmpty();
    }

    /** Returns the arm's name as written, or "" in the wide layout. */
    public String armIn(Row row) {
        if (arms.size() == 1) {
            return row.get(arms.get(0));
        }
        return arms.stream().allMatch(column -> Cells.isMissing(row.trimmed(column)))
                ? ""
                : arms.stream().map(row::trimmed).collect(Collectors.joining("/"));
    }

    public boolean lacksLoss(Row row, int column) {
        return Cells.isMissing(row.trimmed(column)) || (start >= 0 && Cells.isMissing(row.trimmed(start)));
    }

    public boolean meetsWhere(Row row) {
        return where.isEmpty() || where.stream().allMatch(test -> test.passes(row));
    }

    public boolean hasFailed(Row row) {
        return !failedWhen.isEmpty() && failedWhen.stream().anyMatch(test -> test.passes(row));
    }

    boolean isTested(int column) {
        return Stream.concat(where.stream(), failedWhen.stream()).anyMatch(test -> test.column() == column);
    }

    /** Returns the columns whose cells become part of a call. */
    Set<Integer> used() {
        return Stream.of(arms, losses, metrics, List.of(start, time, segment, count))
                .flatMap(List::stream)
                .collect(Collectors.toSet());
    }
}
