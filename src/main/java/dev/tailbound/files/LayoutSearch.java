package dev.tailbound.files;

import dev.tailbound.platform.text.UserText;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Finds the columns by their names, or unaided where only one reading is possible. */
final class LayoutSearch {
    private static final int SAMPLE_ROWS = 1000;
    private static final int SAMPLE_CELLS = 100_000;
    private static final int MOST_LISTED = 40;
    private static final Pattern TIME_NAME =
            Pattern.compile("(?i:.*(time|date|stamp|epoch).*|ts|day|when|.*[_ ]at)|.*[a-z]At");
    private static final Pattern ROW_NAME = Pattern.compile(
            "(?i)|#|n|no\\.?|id|index|row|round|step|trial|slice|t|ts|time|timestamp|date|datetime|day|hour|unnamed: 0");

    private final Row header;
    private final List<String> names;
    private final Options options;
    private final Warnings warnings;
    private final Set<Integer> taken = new HashSet<>();

    /** By column, how many of the sample's cells are of each kind. */
    private final int[] numbers;

    private final int[] dates;
    private final int[] texts;
    private int cells;

    private LayoutSearch(Table table, Options options, Warnings warnings) throws IOException {
        this.header = table.header();
        this.names = header.names();
        this.options = options;
        this.warnings = warnings;
        numbers = new int[names.size()];
        dates = new int[names.size()];
        texts = new int[names.size()];
        table.scan(this::sample);
    }

    static Layout find(Table table, List<String> metrics, Options options, Warnings warnings) throws IOException {
        return new LayoutSearch(table, options, warnings).find(metrics);
    }

    private Layout find(List<String> metricNames) {
        int time = named(Option.TIME_COLUMN);
        int segment = named(Option.SEGMENT_COLUMN);
        int unusedTime = time >= 0
                ? -1
                : free(column -> dates[column] > 0 && isTime(column)).stream()
                        .findFirst()
                        .orElse(-1);
        if (options.is(Option.LAYOUT, "wide")) {
            return new Layout(-1, wideArms(), List.of(), time, segment, unusedTime);
        }
        int arm = options.get(Option.ARM_COLUMN) != null ? named(Option.ARM_COLUMN) : take("arm");
        int loss = options.get(Option.LOSS_COLUMN) != null ? named(Option.LOSS_COLUMN) : take("loss");
        List<Integer> metrics = metricNames.stream().map(this::metric).toList();

        List<Integer> arms = arm >= 0
                ? List.of(arm)
                : free(column -> texts[column] > numbers[column]
                        && !isTime(column)
                        && !names.get(column).isEmpty());
        List<Integer> losses = loss >= 0
                ? List.of(loss)
                : free(column -> isNumeric(column)
                        && !isTime(column)
                        && !names.get(column).isEmpty());
        if (arms.size() != 1 || losses.size() != 1) {
            throw ambiguous(arms, losses);
        }
        if (arm < 0 || loss < 0) {
            warnings.add("The arms were taken from the column " + UserText.quoted(names.get(arms.get(0)))
                    + " and the losses from " + UserText.quoted(names.get(losses.get(0))) + ", by the header on line "
                    + header.line() + (header.line() > 1 ? ". The lines above it were skipped." : "."));
        }
        return new Layout(arms.get(0), losses, metrics, time, segment, unusedTime);
    }

    private boolean sample(Row row) {
        for (int column = 0; column < names.size(); column++) {
            String cell = row.trimmed(column);
            if (Cells.isMissing(cell)) {
                continue;
            }
            Quantity quantity = Quantity.parse(cell);
            boolean isNumber = quantity != null && quantity.hasCommonUnit();
            boolean isEpoch = isNumber
                    && cell.matches("\\d{10,19}(\\.\\d*)?")
                    && TIME_NAME.matcher(names.get(column)).matches();
            (isEpoch || (!isNumber && Moment.isDate(cell)) ? dates : isNumber ? numbers : texts)[column]++;
        }
        cells += names.size();
        return row.line() < header.line() + SAMPLE_ROWS && cells < SAMPLE_CELLS;
    }

    private boolean isNumeric(int column) {
        return numbers[column] > 0 && numbers[column] >= texts[column];
    }

    private boolean isTime(int column) {
        return dates[column] > numbers[column] + texts[column];
    }

    private List<Integer> wideArms() {
        List<Integer> arms = free(column -> !isTime(column)
                && !ROW_NAME.matcher(names.get(column)).matches()
                && (numbers[column] > 0 || texts[column] == 0));
        if (arms.isEmpty()) {
            throw FileFault.atLine(
                    header.line(),
                    "no column has an arm's name above numbers. The columns are "
                            + UserText.quotedList(names, MOST_LISTED));
        }
        List<String> others = free(
                        column -> !arms.contains(column) && !names.get(column).isEmpty())
                .stream()
                .map(names::get)
                .toList();
        if (!others.isEmpty()) {
            warnings.add("These columns of line " + header.line() + " were not taken for arms: "
                    + UserText.quotedList(others, MOST_LISTED) + ".");
        }
        return arms;
    }

    private int metric(String name) {
        int prefixed = take("metrics." + name);
        int column = prefixed >= 0 ? prefixed : columnOf(name);
        taken.add(column);
        if (column < 0) {
            warnings.add(
                    "No column is named " + UserText.quoted(name) + ", so the file says nothing about that metric.");
        }
        return column;
    }

    private int named(Option option) {
        String name = options.get(option);
        int column = name == null ? -1 : take(name);
        if (name != null && column < 0) {
            throw FileFault.atLine(
                    header.line(),
                    "no column is named " + UserText.quoted(name) + ", or another option has it. Set "
                            + option.parameter() + " to one of " + UserText.quotedList(names, MOST_LISTED));
        }
        return column;
    }

    private int take(String name) {
        int column = columnOf(name);
        return column >= 0 && taken.add(column) ? column : -1;
    }

    private int columnOf(String name) {
        List<Integer> found = IntStream.range(0, names.size())
                .filter(column -> Cells.isNamed(names.get(column), name))
                .boxed()
                .toList();
        if (found.size() > 1) {
            throw FileFault.atLine(
                    header.line(), "two columns are named " + UserText.quoted(name) + ". Rename or remove one");
        }
        return found.isEmpty() ? -1 : found.get(0);
    }

    private List<Integer> free(IntPredicate test) {
        return IntStream.range(0, names.size())
                .filter(column -> !taken.contains(column))
                .filter(test)
                .boxed()
                .toList();
    }

    private FileFault ambiguous(List<Integer> arms, List<Integer> losses) {
        String start = "the columns are " + UserText.quotedList(names, MOST_LISTED) + ", and ";
        if (arms.isEmpty() && losses.size() > 1) {
            return FileFault.atLine(
                    header.line(),
                    start + "none holds the arms' names. If each column is an arm, add "
                            + options.advice(Option.LAYOUT, "wide")
                            + " to say so. Otherwise set armColumn and lossColumn");
        }
        List<String> advice = new ArrayList<>();
        if (arms.size() != 1) {
            advice.add(choose("arm", Option.ARM_COLUMN, arms));
        }
        if (losses.size() != 1) {
            advice.add(choose("loss", Option.LOSS_COLUMN, losses));
        }
        return FileFault.atLine(
                header.line(),
                start + "they can be read in more than one way, or in none. " + String.join(". ", advice));
    }

    private String choose(String role, Option option, List<Integer> likely) {
        List<String> choices = likely.stream()
                .sorted(Comparator.comparing(
                        column -> ROW_NAME.matcher(names.get(column)).matches()))
                .limit(5)
                .map(column -> options.advice(option, names.get(column)))
                .toList();
        return choices.isEmpty()
                ? "Set " + option.parameter() + " to the column that holds the " + role
                : "Add " + String.join(" or ", choices) + " to say which holds the " + role;
    }
}
