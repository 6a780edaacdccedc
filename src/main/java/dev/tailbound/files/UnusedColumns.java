package dev.tailbound.files;

import dev.tailbound.platform.text.UserText;
import java.util.Comparator;
import java.util.Currency;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Watches the columns that are not read, for one that would change what the losses mean. */
final class UnusedColumns {
    private static final int MOST_OUTCOMES = 4;
    private static final Set<String> CURRENCIES = Stream.of(Locale.getISOCountries())
            .map(country -> Currency.getInstance(new Locale("", country)))
            .filter(Objects::nonNull)
            .map(Currency::getCurrencyCode)
            .collect(Collectors.toUnmodifiableSet());

    private final Layout layout;
    private final Options options;
    private final List<Watched> watched;

    private record Watched(int column, String name, ColumnName says, boolean isNamedAsOutcome, CellCounts cells) {}

    UnusedColumns(Row header, Layout layout, Options options) {
        this.layout = layout;
        this.options = options;
        Set<Integer> used = layout.used();
        this.watched = IntStream.range(0, header.cells().length)
                .filter(column ->
                        !used.contains(column) && !header.trimmed(column).isEmpty())
                .mapToObj(column -> {
                    ColumnName says = ColumnName.of(header.get(column));
                    return new Watched(column, header.trimmed(column), says, says.suggestsOutcome(), new CellCounts());
                })
                .toList();
    }

    /** For each call that counts and is not marked as failed. */
    void watch(Row row) {
        for (Watched each : watched) {
            if (each.isNamedAsOutcome || !each.cells.hasMore()) {
                each.cells.add(row.trimmed(each.column));
            }
        }
    }

    /** Returns whether it had anything to say. */
    boolean warn(Warnings warnings) {
        List<Watched> varying =
                watched.stream().filter(each -> each.cells.varies()).toList();
        int before = warnings.suggestions().size();
        varying.stream().filter(each -> !isNamedIn(layout.where(), each)).forEach(each -> warnIfMixed(each, warnings));
        varying.stream()
                .filter(each -> !failureSigns(each).isEmpty() && !isNamedIn(layout.where(), each))
                // A yes or no says the most, and a nested column often repeats another.
                .sorted(Comparator.comparing((Watched each) -> !each.says.suggestsSuccess())
                        .thenComparing(each -> each.name.length()))
                .limit(MOST_OUTCOMES)
                .forEach(each -> warnOfFailures(each, warnings));
        return warnings.suggestions().size() > before;
    }

    private void warnIfMixed(Watched column, Warnings warnings) {
        List<String> values = column.cells.commonFirst().stream()
                .filter(value -> !value.isEmpty())
                .toList();
        String mixed = column.says.suggestsCurrency()
                        || values.stream().allMatch(value -> CURRENCIES.contains(value.toUpperCase(Locale.ROOT)))
                ? "currencies"
                : column.says.suggestsUnit()
                                || (values.contains("ms")
                                        && values.stream().noneMatch(value -> Double.isNaN(Durations.ofUnit(value))))
                        ? "units"
                        : column.says.suggestsKind() ? "kinds of row" : null;
        if (mixed != null
                && values.stream()
                                .map(value -> value.toLowerCase(Locale.ROOT))
                                .distinct()
                                .count()
                        > 1) {
            String likely = values.stream()
                    .filter(value -> mixed.startsWith("kinds") && value.matches("(?i).*(duration|latency).*"))
                    .findFirst()
                    .orElse(values.get(0));
            String advice = options.advice(Option.WHERE, column.name + "=" + likely);
            warnings.suggest(advice);
            warnings.add("The column " + UserText.quoted(column.name) + " looks like several " + mixed
                    + ", which were all read as one: " + column.cells.listed() + ". To keep one, add " + advice);
        }
    }

    private void warnOfFailures(Watched column, Warnings warnings) {
        String start = "The column " + UserText.quoted(column.name) + " looks like the calls' outcomes: "
                + column.cells.listed() + ". A call that failed fast was read as a fast call. ";
        if (layout.isWide()) {
            warnings.add(start + "To count failures, give each call a row and set failedWhen.");
            return;
        }
        String advice = options.joined(failureSigns(column).stream()
                .map(sign -> options.advice(Option.FAILED_WHEN, column.name + sign))
                .toList());
        warnings.suggest(advice);
        warnings.add(start + "To count the failures, add " + advice);
    }

    private List<String> failureSigns(Watched column) {
        return FailureSigns.in(column.says, column.cells, isNamedIn(layout.failedWhen(), column));
    }

    private static boolean isNamedIn(List<Layout.Test> tests, Watched column) {
        return tests.stream().anyMatch(test -> test.column() == column.column);
    }
}
