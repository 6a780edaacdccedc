package dev.tailbound.files;

import static java.util.Objects.requireNonNull;

import dev.tailbound.files.cells.Cells;
import dev.tailbound.files.cells.ParsedTime;
import dev.tailbound.files.common.Option;
import dev.tailbound.files.common.Options;
import dev.tailbound.files.common.Warnings;
import dev.tailbound.files.formats.Row;
import dev.tailbound.files.formats.Table;
import dev.tailbound.files.layout.ConditionCheck;
import dev.tailbound.files.layout.Layout;
import dev.tailbound.files.layout.RowCheck;
import dev.tailbound.files.layout.UnusedColumns;
import dev.tailbound.platform.text.UserText;
import java.io.IOException;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The first pass over a file: which rows are calls, what they hold, and what became of the others. */
final class FirstPass {
    private static final int TIMES_GLANCED_AT = 5000;
    private static final int MOST_UNKNOWN_NAMED = 1000;

    /** How logs write that a call reached no arm. */
    private static final Set<String> NO_ARM = Set.of("-", "null", "NULL", "\\N");

    final ArmCounts arms = new ArmCounts();
    final TimeRanks unusedTimes = new TimeRanks();
    final RowCheck check;
    final @Nullable TimeColumn times;

    private final Table table;
    private final Layout layout;
    private final Options options;
    private final ReadContext purpose;
    private final ValueReader values;
    private final Warnings warnings;
    private final UnusedColumns unused;
    private final ConditionCheck conditions;
    private final boolean hasEmptyLoss;
    private final String noLoss;
    private final Set<String> unknown = new LinkedHashSet<>();
    private Predicate<String> isKept = name -> true;
    private long unknownRows;
    private long firstUnknownLine;
    private long skipped;
    private long calls;

    FirstPass(Table table, Layout layout, Options options, ReadContext purpose, ValueReader values, Warnings warnings) {
        this.table = table;
        this.layout = layout;
        this.options = options;
        this.purpose = purpose;
        this.values = values;
        this.warnings = warnings;
        this.check = new RowCheck(table, layout);
        this.times = layout.time() < 0 ? null : new TimeColumn(layout.time(), options);
        this.unused = new UnusedColumns(table.header(), layout, options);
        this.conditions = new ConditionCheck(layout);
        this.hasEmptyLoss = options.has(Option.EMPTY_LOSS);
        this.noLoss = hasEmptyLoss
                ? "had no loss, and got the emptyLoss of " + UserText.number(options.number(Option.EMPTY_LOSS)) + "."
                : "skipped for having no loss. Such rows are often the timeouts and failures, which are the tail. To count them, set "
                        + Option.EMPTY_LOSS.parameter() + " to what they cost, as in "
                        + options.advice(Option.EMPTY_LOSS, "30000");
    }

    /** Returns whether a column that is not read may change what the losses mean. */
    boolean run(Options callers) throws IOException {
        if (options.is(Option.UNKNOWN_ARMS, "skip")) {
            isKept = purpose.arms() != null ? purpose.arms() : namesWithANumber()::contains;
        }
        table.scan(row -> {
            if (check.isData(row)) {
                take(row);
            } else if (!row.isBlankFrom(0)) {
                warnings.addRow(
                        row.line(),
                        check.repeatsHeader(row) ? "skipped for repeating the header." : "skipped as a total.");
            }
            return true;
        });
        conditions.conclude(callers, warnings);
        Map<String, Long> lines = arms.firstLines();
        arms.removeTotals(purpose::knows)
                .forEach(name -> warnings.addRow(
                        requireNonNull(lines.get(name)),
                        UserText.quoted(name) + " was left out as a total, not an arm."));
        if (unknownRows > 0) {
            warnings.addRows(
                    unknownRows,
                    firstUnknownLine,
                    (purpose.arms() == null
                                    ? "skipped, because no row has a loss for "
                                    : "skipped, because the experiment has no arm ")
                            + UserText.quotedList(unknown, 20) + ".");
        }
        if (times != null) {
            times.settle();
        }
        return unused.warn(callers, warnings);
    }

    long skipped() {
        return skipped;
    }

    String armOf(Row row, int lossColumn) {
        return layout.isWide() ? table.header().get(lossColumn) : layout.armIn(row);
    }

    boolean hasLoss(Row row, int column, boolean failed) {
        return failed || hasEmptyLoss || !layout.lacksLoss(row, column);
    }

    /** What to say if an arm's name is really a list of others, as nginx logs a retry. Otherwise it is empty. */
    String attempts() {
        return Stream.concat(arms.firstLines().keySet().stream(), unknown.stream())
                .filter(name -> !purpose.knows(name)
                        && name.matches(".+(, | : ).+")
                        && Stream.of(name.split(", | : "))
                                .allMatch(part -> purpose.knows(part) || arms.shared(part) != null))
                .findFirst()
                .map(
                        name -> "Cells such as " + UserText.quoted(name)
                                + " list several attempts of one call, and all but the last of those failed. To count them, give each attempt a row.")
                .orElse("");
    }

    private void take(Row row) {
        if (!layout.where().isEmpty() && !check.mayBeShifted(row) && !conditions.isWanted(row)) {
            layout.losses().forEach(column -> leaveOut(armOf(row, column)));
            return;
        }
        check.warnOfSwallowedRows(row, warnings);
        boolean failed = layout.hasFailed(row);
        boolean isCall = false;
        for (int column : layout.losses()) {
            isCall |= take(row, column, failed);
        }
        if (isCall
                && times != null
                && !(RowCheck.namesATotal(layout.armIn(row))
                        && row.trimmed(layout.time()).isEmpty())) {
            times.study(row);
        }
        ParsedTime glanced = layout.unusedTime() < 0 || calls++ >= TIMES_GLANCED_AT
                ? null
                : ParsedTime.parse(row.trimmed(layout.unusedTime()));
        if (glanced != null) {
            unusedTimes.add(Double.isNaN(glanced.dayFirst()) ? glanced.monthFirst() : glanced.dayFirst());
        }
    }

    private boolean take(Row row, int column, boolean failed) {
        String arm = armOf(row, column);
        // A note under a table need not have the table's shape.
        boolean isKnown = isKept.test(arm);
        boolean hasNoArm = isNoArm(arm);
        if (!isKnown && !hasNoArm) {
            skipUnknown(row, arm);
            return false;
        }
        if (isKnown) {
            check.refuseIfShifted(row);
        }
        if (hasNoArm) {
            skipped++;
            warnings.addRow(row.line(), "skipped for having no arm.");
            return false;
        }
        conditions.noteCall(row, warnings);
        if (!failed) {
            unused.watch(row);
        }
        if (!failed && layout.lacksLoss(row, column)) {
            warnings.addRow(row.line(), noLoss);
            if (!hasEmptyLoss) {
                leaveOut(arm);
                return false;
            }
        }
        arms.count(row.line(), arm, failed);
        values.study(row, column);
        return true;
    }

    private boolean isNoArm(String name) {
        return Cells.trimmed(name).isEmpty()
                ? name.isEmpty() || !purpose.knows(name)
                : name.length() <= 4 && NO_ARM.contains(name) && !purpose.knows(name);
    }

    private void leaveOut(String arm) {
        skipped++;
        arms.countLeftOut(arm);
    }

    private void skipUnknown(Row row, String name) {
        skipped++;
        firstUnknownLine = unknownRows++ == 0 ? row.line() : firstUnknownLine;
        if (unknown.size() < MOST_UNKNOWN_NAMED) {
            unknown.add(name.length() > MOST_UNKNOWN_NAMED ? UserText.printable(name) : name);
        }
    }

    /** Where no experiment says which arms there are, these are taken to be. */
    private Set<String> namesWithANumber() throws IOException {
        ArmCounts named = new ArmCounts();
        table.scan(row -> {
            layout.losses().stream()
                    .filter(column -> layout.isWanted(row)
                            && (layout.start() >= 0
                                    ? ParsedTime.parse(row.trimmed(column)) != null
                                    : Cells.hasNumber(row.trimmed(column)) || layout.hasFailed(row)))
                    .forEach(column -> named.count(row.line(), armOf(row, column), false));
            return true;
        });
        return named.firstLines().keySet();
    }
}
