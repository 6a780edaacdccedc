package dev.tailbound.files.layout;

import dev.tailbound.files.cells.Cells;
import dev.tailbound.files.cells.ColumnName;
import dev.tailbound.files.cells.Durations;
import dev.tailbound.files.common.Option;
import dev.tailbound.files.common.Options;
import dev.tailbound.files.common.Warnings;
import dev.tailbound.files.formats.Row;
import dev.tailbound.platform.text.UserText;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Currency;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Looks for an unread column that would change what the losses mean, such as a status or a currency. */
public final class UnusedColumns {
    private static final int MOST_OUTCOME_WARNINGS = 4;

    /** A column with more values names no kinds of call. The columns are limited too, since each takes time in every row. */
    private static final int MOST_KINDS = 6;

    private static final int MOST_COLUMNS_OF_KINDS = 20;

    private static final Set<String> CURRENCIES = Stream.of(Locale.getISOCountries())
            .map(country -> Currency.getInstance(new Locale("", country)))
            .filter(Objects::nonNull)
            .map(Currency::getCurrencyCode)
            .collect(Collectors.toUnmodifiableSet());

    private static final Pattern DURATION_METRIC = Pattern.compile("(?i)[\\w.]*(duration|latency)[\\w.]*");
    private static final Pattern END_EVENT =
            Pattern.compile("(?i)(.*[_ .-])?(end(ed)?|finish(ed)?|completed?|response)");

    private final Layout layout;
    private final Options options;
    private final List<Column> columns = new ArrayList<>();
    private final Set<Integer> warnedOf = new HashSet<>();
    private boolean hasUnmarkedFailures;

    private record Column(int index, String name, ColumnName parsedName, boolean isOutcome, CellCounts cells) {}

    public UnusedColumns(Row header, Layout layout, Options options) {
        this.layout = layout;
        this.options = options;
        Set<Integer> used = layout.used();
        for (int index : header.columns(
                column -> !used.contains(column) && !header.trimmed(column).isEmpty())) {
            ColumnName name = ColumnName.of(header.get(index));
            columns.add(new Column(index, header.trimmed(index), name, name.suggestsOutcome(), new CellCounts()));
        }
    }

    /** Must be called for each call that is not marked as failed. */
    public void observe(Row row) {
        for (Column each : columns) {
            if (each.isOutcome || !each.cells.isIncomplete()) {
                each.cells.add(row.trimmed(each.index));
            }
        }
    }

    /** Returns whether a new suggestion was made. */
    public boolean warn(Options given, Warnings warnings) {
        List<String> toolsConditions = given.has(Option.FAILED_WHEN) ? List.of() : options.all(Option.FAILED_WHEN);
        List<Column> varying =
                columns.stream().filter(each -> each.cells.varies()).toList();
        int before = warnings.suggestions().size();
        varying.forEach(each -> warnIfMixed(each, warnings));
        columns.forEach(each -> warnIfCounts(each, warnings));
        varying.stream()
                .filter(each -> !guess(each).conditions().isEmpty()
                        || (guess(each).isUnclear() && !layout.isTested(each.index)))
                // A success flag is the clearest sign. Long names come last, as nested columns often repeat others.
                .sorted(Comparator.comparing((Column each) -> !each.parsedName.suggestsSuccess())
                        .thenComparing(each -> each.name.length()))
                .limit(MOST_OUTCOME_WARNINGS)
                .forEach(each -> warnOfFailures(each, toolsConditions, warnings));
        return warnings.suggestions().size() > before;
    }

    /** A check for each column of a few repeated values, unless {@link #warn} has already said something about that column. */
    public List<FastCalls> checksForFastCalls() {
        return columns.stream()
                .filter(each -> each.cells.hasFewValuesThatRepeat(MOST_KINDS) && !warnedOf.contains(each.index))
                // Failed calls often have no cost or tokens, and leaving those out would hide the failures.
                .filter(each -> !hasUnmarkedFailures
                        || !each.cells.nonEmptyValues().stream().allMatch(Cells::hasNumber))
                .limit(MOST_COLUMNS_OF_KINDS)
                .map(each -> new FastCalls(each.index, each.name, each.cells.commonestFirst()))
                .toList();
    }

    private void warnIfCounts(Column column, Warnings warnings) {
        List<String> values = column.cells.nonEmptyValues();
        if (layout.count() < 0
                && column.parsedName.suggestsCount()
                && values.stream().allMatch(Cells::hasNumber)
                && values.stream().anyMatch(value -> !value.equals("1"))) {
            String advice = options.advice(Option.COUNT_COLUMN, column.name);
            warnings.suggest(advice);
            warnedOf.add(column.index);
            warnings.add("The column " + UserText.quoted(column.name)
                    + " looks like numbers of calls, but each row was read as one call. If it is, add " + advice);
        }
    }

    private void warnIfMixed(Column column, Warnings warnings) {
        List<String> values = column.cells.nonEmptyValues();
        Stream<String> lowerCase = values.stream().map(value -> value.toLowerCase(Locale.ROOT));
        String mixed = kindOfValues(column, values);
        if (mixed != null && lowerCase.distinct().count() > 1) {
            String likely = Stream.of(DURATION_METRIC, END_EVENT)
                    .flatMap(kind -> values.stream().filter(kind.asMatchPredicate()))
                    .findFirst()
                    .orElse(values.get(0));
            String advice = options.advice(Option.WHERE, column.name + "=" + likely);
            warnings.suggest(advice);
            warnedOf.add(column.index);
            warnings.add("The column " + UserText.quoted(column.name) + " looks like several " + mixed
                    + ", which were all read as one: " + column.cells.listed() + ". To keep one, add " + advice);
        }
    }

    private static @Nullable String kindOfValues(Column column, List<String> values) {
        if (column.parsedName.suggestsCurrency() || values.stream().allMatch(UnusedColumns::isCurrency)) {
            return "currencies";
        }
        boolean hasUnits = values.stream().anyMatch(value -> value.length() > 1)
                && values.stream().noneMatch(value -> Double.isNaN(Durations.ofUnit(value)));
        if (column.parsedName.suggestsUnit() || hasUnits) {
            return "units";
        }
        boolean hasMetrics =
                !column.cells.isIncomplete() && values.stream().anyMatch(DURATION_METRIC.asMatchPredicate());
        return column.parsedName.suggestsKind() || hasMetrics ? "kinds of row" : null;
    }

    private static boolean isCurrency(String value) {
        return value.matches("\\p{Sc}") || CURRENCIES.contains(value.toUpperCase(Locale.ROOT));
    }

    private void warnOfFailures(Column column, List<String> toolsConditions, Warnings warnings) {
        warnedOf.add(column.index);
        hasUnmarkedFailures = true;
        String start = "The column " + UserText.quoted(column.name) + " looks like the calls' outcomes: "
                + column.cells.listed() + ". Calls that failed fast may have been read as fast calls. ";
        if (layout.isWide()) {
            warnings.add(start + "To count failures, give each call a row and set failedWhen.");
            return;
        }
        List<String> found = guess(column).conditions().stream()
                .map(condition -> column.name + condition)
                .toList();
        if (found.isEmpty()) {
            warnings.add(start + "To count the failures, put each of their values after "
                    + options.advice(Option.FAILED_WHEN, column.name + "="));
            return;
        }
        // A user's failedWhen replaces the tool's conditions, so the advice repeats those conditions.
        String advice = options.joinAdvice(Stream.concat(toolsConditions.stream(), found.stream())
                .map(condition -> options.advice(Option.FAILED_WHEN, condition))
                .toList());
        warnings.suggest(advice);
        warnings.add(start + "If that is so, add " + advice);
    }

    private static FailureGuess guess(Column column) {
        return new FailureGuess(column.parsedName, column.cells);
    }
}
