package dev.tailbound.files.layout;

import static java.util.Objects.requireNonNull;

import dev.tailbound.files.cells.ColumnName;
import dev.tailbound.files.cells.Condition;
import dev.tailbound.files.common.FileFault;
import dev.tailbound.files.common.Option;
import dev.tailbound.files.common.Options;
import dev.tailbound.files.common.Warnings;
import dev.tailbound.files.formats.Row;
import dev.tailbound.files.layout.ColumnSample.Column;
import dev.tailbound.files.layout.Layout.ColumnCondition;
import dev.tailbound.platform.text.UserText;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Finds the columns by their names, or by their contents where only one choice is possible. */
public final class LayoutSearch {
    private static final String JOIN_FILES =
            "`(sed -n '1s/^/arm,/p' a.csv; for f in a.csv b.csv; do sed \"1d; s/^/$f,/\" $f; done) > calls.csv`";

    private final Row header;
    private final List<String> names;
    private final ColumnSample sample;
    private final Options options;
    private final Warnings warnings;
    private final Set<Integer> taken = new HashSet<>();
    private final Set<Integer> tested = new HashSet<>();

    public LayoutSearch(Row header, ColumnSample sample, Options options, Warnings warnings) {
        this.header = header;
        this.names = header.names();
        this.sample = sample;
        this.options = options;
        this.warnings = warnings;
    }

    public Layout find(List<String> metricNames) {
        refuseContradictions();
        List<ColumnCondition> where = conditions(Option.WHERE);
        List<ColumnCondition> failedWhen = conditions(Option.FAILED_WHEN);
        Stream.concat(where.stream(), failedWhen.stream()).forEach(condition -> tested.add(condition.column()));
        int start = takeNamedBy(Option.START_COLUMN);
        int end = takeNamedBy(Option.END_COLUMN);
        // The start or end column may also serve as the time column.
        taken.clear();
        int time = takeNamedBy(Option.TIME_COLUMN);
        int segment = takeNamedBy(Option.SEGMENT_COLUMN);
        int count = takeNamedBy(Option.COUNT_COLUMN);
        List<Integer> times = freeColumns(Column::isTime);
        int unreadTime = time >= 0 || times.isEmpty() ? -1 : times.get(0);
        if (options.is(Option.LAYOUT, "wide")) {
            // A row holds several calls, so no column can hold one call's metric.
            List<Integer> noMetrics = Collections.nCopies(metricNames.size(), -1);
            metricNames.forEach(name -> warnings.add(
                    "The wide layout has only losses, so the file says nothing about " + UserText.quoted(name) + "."));
            return new Layout(
                    List.of(), wideArms(), -1, noMetrics, time, segment, count, unreadTime, where, failedWhen);
        }
        taken.addAll(List.of(start, end));
        List<Integer> named = namedArms();
        int loss = end >= 0 ? end : options.has(Option.LOSS_COLUMN) ? takeNamedBy(Option.LOSS_COLUMN) : take("loss");
        List<Integer> metrics = metricNames.stream().map(this::metric).toList();
        List<Integer> losses = loss >= 0 ? List.of(loss) : possibleLosses();
        taken.addAll(losses);
        List<Integer> arms = named.isEmpty()
                ? preferUntested(freeColumns(column -> column.isText() && !column.name.isEmpty()))
                : named;
        if ((named.isEmpty() && arms.size() != 1) || losses.size() != 1) {
            throw ambiguous(named.isEmpty() ? arms : named.subList(0, 1), losses);
        }
        if (named.isEmpty() || loss < 0) {
            warnOfGuess(arms.get(0), losses.get(0), loss < 0);
        }
        return new Layout(arms, losses, start, metrics, time, segment, count, unreadTime, where, failedWhen);
    }

    private void refuseContradictions() {
        boolean hasStart = options.has(Option.START_COLUMN);
        if (hasStart != options.has(Option.END_COLUMN) || (hasStart && options.has(Option.LOSS_COLUMN))) {
            throw options.fault(
                    hasStart ? Option.START_COLUMN : Option.END_COLUMN,
                    "needs a column for the start and one for the end, and none for the loss");
        }
        if (options.is(Option.LAYOUT, "wide") && (hasStart || options.has(Option.FAILED_WHEN))) {
            throw options.fault(
                    hasStart ? Option.START_COLUMN : Option.FAILED_WHEN,
                    "needs a row for each call, so it cannot go with the wide layout");
        }
    }

    private List<ColumnCondition> conditions(Option option) {
        return options.all(option).stream()
                .map(text -> requireNonNull(Condition.parse(text)))
                .map(condition -> new ColumnCondition(
                        requireFound(option, condition.column(), columnOf(condition.column())), condition))
                .toList();
    }

    private List<Integer> namedArms() {
        return options.has(Option.ARM_COLUMN)
                ? options.all(Option.ARM_COLUMN).stream()
                        .map(name -> requireFound(Option.ARM_COLUMN, name, take(name)))
                        .toList()
                : Stream.of(take("arm")).filter(column -> column >= 0).toList();
    }

    private List<Integer> possibleLosses() {
        Predicate<Column> isNumeric = column -> column.isNumeric() && !column.isTime() && !column.name.isEmpty();
        boolean hasNumeric = !freeColumns(isNumeric).isEmpty();
        // A duration can look like a time of day, so beside a numeric column it needs a name such as "latency".
        return preferUntested(freeColumns(isNumeric.or(column -> column.mayBeNumeric()
                && (!hasNumeric || ColumnName.of(column.name).isClearlyDuration()))));
    }

    /** A column that a condition tests is a candidate only if there is no other candidate. */
    private List<Integer> preferUntested(List<Integer> columns) {
        return tested.containsAll(columns)
                ? columns
                : columns.stream().filter(column -> !tested.contains(column)).toList();
    }

    private void warnOfGuess(int arm, int loss, boolean isLossGuessed) {
        Optional<String> startAndEnd = isLossGuessed ? sample.startAndEndAdvice(options) : Optional.empty();
        startAndEnd.ifPresent(warnings::suggest);
        warnings.add("The arms were taken from the column " + UserText.quoted(names.get(arm)) + " and the "
                + (options.has(Option.END_COLUMN) ? "ends" : "losses") + " from " + UserText.quoted(names.get(loss))
                + ", by the header on line " + header.line()
                + (header.line() > 1 ? ". The lines above it were skipped." : ".")
                + startAndEnd
                        .map(advice -> " If the loss is the time that a call took, add " + advice)
                        .orElse(""));
    }

    private List<Integer> wideArms() {
        boolean hasNumbers =
                !freeColumns(column -> column.isNumeric() && !column.isIndex()).isEmpty();
        List<Integer> arms = preferUntested(freeColumns(column -> !column.isTime()
                && !column.isIndex()
                && !ColumnName.of(column.name).isClearlyOutcome()
                && (column.hasNumbersOrNothing() || (!hasNumbers && column.mayBeNumeric()))));
        if (arms.isEmpty()) {
            throw FileFault.atLine(
                    header.line(), "no column has an arm's name above numbers. The columns are " + columnList());
        }
        taken.addAll(arms);
        List<String> others = freeColumns(column -> !column.name.isEmpty()).stream()
                .map(names::get)
                .toList();
        if (!others.isEmpty()) {
            warnings.add("These columns of line " + header.line() + " were not taken for arms: "
                    + UserText.quotedList(others, ColumnSample.MOST_LISTED) + ".");
        }
        return arms;
    }

    private int metric(String name) {
        int prefixed = take("metrics." + name);
        int column = prefixed >= 0 ? prefixed : columnOf(name);
        taken.add(column);
        if (column < 0 && !(name.equals(Layout.ERROR_METRIC) && options.has(Option.FAILED_WHEN))) {
            warnings.add(
                    "No column is named " + UserText.quoted(name) + ", so the file says nothing about that metric.");
        }
        return column;
    }

    private int takeNamedBy(Option option) {
        String name = options.get(option);
        return name == null ? -1 : requireFound(option, name, take(name));
    }

    private int requireFound(Option option, String name, int column) {
        if (column < 0) {
            throw FileFault.atLine(
                    header.line(),
                    "no column is named " + UserText.quoted(name)
                            + (option.isCondition() ? "" : ", or another option has it") + ". Give "
                            + option.parameter() + " one of " + columnList());
        }
        return column;
    }

    private int take(String name) {
        int column = columnOf(name);
        return column >= 0 && taken.add(column) ? column : -1;
    }

    private int columnOf(String name) {
        List<Integer> matches = header.columnsNamed(name);
        if (matches.size() > 1) {
            throw FileFault.atLine(
                    header.line(), "two columns are named " + UserText.quoted(name) + ". Rename or remove one");
        }
        return matches.isEmpty() ? -1 : matches.get(0);
    }

    private List<Integer> freeColumns(Predicate<Column> test) {
        return header.columns(column -> !taken.contains(column) && test.test(sample.get(column)));
    }

    private String columnList() {
        return UserText.quotedList(
                sample.names(), names.size() > ColumnSample.MOST_LISTED ? 15 : ColumnSample.MOST_LISTED);
    }

    private FileFault ambiguous(List<Integer> arms, List<Integer> losses) {
        String start = "the columns are " + columnList() + ", and ";
        if (KnownTool.recognise(header).isPresent()) {
            // Advice to name the tool follows, and is better: single columns would not filter rows or mark failures.
            return FileFault.atLine(
                    header.line(), start + "none is named as the " + (arms.size() != 1 ? "armColumn" : "lossColumn"));
        }
        if (arms.isEmpty() && names.stream().map(ColumnName::of).anyMatch(ColumnName::isClearlyOutcome)) {
            // A row with an outcome is one call, so the wide layout would be wrong.
            return FileFault.atLine(
                    header.line(),
                    start
                            + "none holds the arms' names. If each arm has a file of its own, join the files with a column for their names, as with "
                            + JOIN_FILES + ". Otherwise set armColumn");
        }
        if (arms.isEmpty() && losses.size() > 1) {
            return FileFault.atLine(
                    header.line(),
                    start + "none holds the arms' names. If each column is an arm, add "
                            + options.advice(Option.LAYOUT, "wide")
                            + " to say so. Otherwise set armColumn and lossColumn");
        }
        List<String> advice = new ArrayList<>();
        if (arms.size() != 1) {
            advice.add(adviceToChoose("arm", Option.ARM_COLUMN, Optional.empty(), arms));
        }
        if (losses.size() != 1) {
            sample.startAndEndAdvice(options).ifPresent(warnings::suggest);
            advice.add(adviceToChoose("loss", Option.LOSS_COLUMN, sample.startAndEndAdvice(options), losses));
        }
        return FileFault.atLine(
                header.line(),
                start + "they can be read in more than one way, or in none. " + String.join(". ", advice));
    }

    private String adviceToChoose(String role, Option option, Optional<String> first, List<Integer> possible) {
        List<String> choices = Stream.concat(
                        first.stream(),
                        sample.likeliestFirst(possible).stream()
                                .sorted(Comparator.comparing(
                                        column -> sample.get(column).isIndex()))
                                .map(column -> options.advice(option, names.get(column))))
                .limit(5)
                .toList();
        return choices.isEmpty()
                ? "Set " + option.parameter() + " to the column that holds the " + role
                : "Add " + String.join(" or ", choices) + " to say which holds the " + role;
    }
}
