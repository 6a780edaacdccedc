package dev.tailbound.files.layout;

import dev.tailbound.files.cells.Cells;
import dev.tailbound.files.cells.Condition;
import dev.tailbound.files.formats.Row;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Which column holds what; -1 where none does.
 *
 * @param arms those whose cells make the arm's name; none in the wide layout
 * @param losses one column, or in the wide layout one for each arm. With a {@code start}, it holds the end.
 * @param metrics by metric, after the loss
 * @param unreadTime one that looks like times, but was not named as such
 */
public record Layout(
        List<Integer> arms,
        List<Integer> losses,
        int start,
        List<Integer> metrics,
        int time,
        int segment,
        int unreadTime,
        List<ColumnCondition> where,
        List<ColumnCondition> failedWhen) {
    /** The metric that {@code failedWhen} gives, where the row has no number for it. */
    public static final String ERROR_METRIC = "error";

    record ColumnCondition(int column, Condition condition) {
        boolean passes(Row row) {
            return condition.holdsFor(row.trimmed(column));
        }
    }

    public boolean isWide() {
        return arms.isEmpty();
    }

    /** As written. It is empty in the wide layout. */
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

    List<ColumnCondition> conditions() {
        return Stream.concat(where.stream(), failedWhen.stream()).toList();
    }

    /** Those whose cells become part of a call. */
    Set<Integer> used() {
        return Stream.of(arms, losses, metrics, List.of(start, time, segment))
                .flatMap(List::stream)
                .collect(Collectors.toSet());
    }
}
