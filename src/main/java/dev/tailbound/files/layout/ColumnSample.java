package dev.tailbound.files.layout;

import static java.util.Objects.requireNonNullElse;

import dev.tailbound.files.cells.Cells;
import dev.tailbound.files.cells.ColumnName;
import dev.tailbound.files.cells.Durations;
import dev.tailbound.files.cells.ParsedTime;
import dev.tailbound.files.cells.Quantity;
import dev.tailbound.files.common.Option;
import dev.tailbound.files.common.Options;
import dev.tailbound.files.formats.Table;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Classifies each column by a file's first rows, and ranks the columns by how likely they are to be needed. */
public final class ColumnSample {
    /** A message has room for this many column names. */
    static final int MOST_LISTED = 40;

    /** A sample is enough to classify a column. Wide files get fewer rows, because parsing cells is slow. */
    private static final int MOST_ROWS = 1000;

    private static final int MOST_CELLS = 100_000;
    private static final Pattern TIME_NAME =
            Pattern.compile("(?i:.*(time|date|stamp|epoch).*|ts|day|when|msec|start.*|end.*|.*[_ ]at)|.*[a-z]At");
    private static final Pattern INDEX_NAME = Pattern.compile(
            "(?i)|#|n|no\\.?|id|index|row|round|step|trial|slice|t|ts|time|timestamp|date|datetime|day|hour|unnamed: 0");
    private static final Pattern EPOCH = Pattern.compile("\\d{10,19}([.,]\\d*)?|1\\.\\d+[eE]\\+?(9|12)");

    private final List<Column> columns;
    private int rows;

    static final class Column {
        final String name;
        private int numbers;
        private int dates;
        private int texts;
        private int knownArms;

        private int durationsOrFormulas;

        private @Nullable String first;
        private boolean varies;

        private Column(String name) {
            this.name = name;
        }

        boolean isNumeric() {
            return numbers > 0 && numbers >= texts;
        }

        /** A duration such as 00:00:01.2 could be a time of day, so a numeric column is preferred. */
        boolean mayBeNumeric() {
            return durationsOrFormulas > 0 && 2 * durationsOrFormulas + numbers >= texts;
        }

        boolean isIndex() {
            return INDEX_NAME.matcher(name).matches();
        }

        boolean isTime() {
            return dates > numbers + texts;
        }

        boolean isText() {
            return texts > numbers && !isTime();
        }

        boolean hasNumbersOrNothing() {
            return numbers > 0 || texts == 0;
        }

        private void add(String cell, Predicate<String> isKnownArm) {
            varies |= first != null && !first.equals(cell);
            first = requireNonNullElse(first, cell);
            if (Cells.isMissing(cell)) {
                return;
            }
            if (cell.equals(Cells.UNSAVED_FORMULA)) {
                durationsOrFormulas++;
                return;
            }
            boolean isNumber = Quantity.isOrdinary(cell);
            if (isNumber
                    ? EPOCH.matcher(cell).matches() && TIME_NAME.matcher(name).matches()
                    : ParsedTime.isDate(cell)) {
                dates++;
            } else if (isNumber) {
                numbers++;
            } else {
                texts++;
                durationsOrFormulas += Durations.isCompound(cell) ? 1 : 0;
            }
            knownArms += isKnownArm.test(cell) ? 1 : 0;
        }

        private int likeliness() {
            ColumnName parsedName = ColumnName.of(name);
            boolean fitsItsName =
                    isTime() || (isText() ? parsedName.suggestsArm() : isNumeric() && parsedName.suggestsLoss());
            return (knownArms > 0 ? 8 : 0)
                    + (fitsItsName ? 4 : parsedName.suggestsOutcome() ? 2 : 0)
                    + (isNumeric() && parsedName.suggestsDuration() ? 1 : 0)
                    + (varies ? 4 : 0)
                    - (name.contains(".") ? 3 : 0)
                    - (numbers + dates + texts == 0 ? 20 : 0);
        }
    }

    public ColumnSample(Table table, Predicate<String> isKnownArm) throws IOException {
        columns = table.header().names().stream().map(Column::new).toList();
        table.scan(row -> {
            IntStream.range(0, columns.size())
                    .forEach(column -> columns.get(column).add(row.trimmed(column), isKnownArm));
            return ++rows < MOST_ROWS && rows * columns.size() < MOST_CELLS;
        });
    }

    Column get(int column) {
        return columns.get(column);
    }

    /** Returns the names in the file's order, or the likeliest first if a message cannot list them all. */
    public List<String> names() {
        List<Integer> all = IntStream.range(0, columns.size()).boxed().toList();
        return (all.size() <= MOST_LISTED ? all : likeliestFirst(all))
                .stream().map(column -> get(column).name).toList();
    }

    /** Whether several columns hold figures such as a median. */
    public boolean isSummary() {
        return columns.stream()
                        .filter(column ->
                                column.isNumeric() && ColumnName.of(column.name).suggestsStatistic())
                        .count()
                > 1;
    }

    List<Integer> likeliestFirst(List<Integer> some) {
        int[] likeliness = columns.stream().mapToInt(Column::likeliness).toArray();
        return some.stream()
                .sorted(Comparator.comparing(column -> -likeliness[column]))
                .toList();
    }

    Optional<String> startAndEndAdvice(Options options) {
        List<Column> times = columns.stream()
                .filter(column -> column.isTime()
                        || column.mayBeNumeric()
                        || (column.isNumeric() && !column.name.matches("(?i).*(request|response).*")))
                .limit(200)
                .toList();
        return times.stream()
                .flatMap(start -> times.stream()
                        .filter(end -> ColumnName.of(start.name).isStartOf(ColumnName.of(end.name)))
                        .map(end -> options.joinAdvice(List.of(
                                options.advice(Option.START_COLUMN, start.name),
                                options.advice(Option.END_COLUMN, end.name)))))
                .findFirst();
    }
}
