package dev.tailbound.files;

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
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The first pass over a file. It counts each arm's calls, and warns of the rows that are skipped. */
final class FirstPass {
    /** Parsing a time is slow, and the first rows are enough to show which way the times run. */
    private static final int UNREAD_TIMES_SAMPLED = 5000;

    private static final int MOST_UNKNOWN_NAMED = 1000;

    /** How logs write that a call reached no arm. */
    private static final Set<String> NO_ARM = Set.of("-", "null", "NULL", "\\N");

    final ArmCounts arms = new ArmCounts();
    final TimeRanks unreadTimes = new TimeRanks();
    final RowCheck rowCheck;
    final CountColumn counts;
    final UnusedColumns unusedColumns;
    final @Nullable TimeColumn times;

    private final Table table;
    private final Layout layout;
    private final Options options;
    private final ReadContext context;
    private final ValueReader values;
    private final Warnings warnings;
    private final ConditionCheck conditions;
    private final boolean hasEmptyLoss;
    private final String noLossWarning;
    private final Set<String> unknownArms = new LinkedHashSet<>();
    private Predicate<String> isArmKept = name -> true;
    private Warnings.Rows unknownRows = Warnings.Rows.NONE;
    private long skipped;
    private long timesSampled;

    FirstPass(Table table, Layout layout, Options options, ReadContext context, ValueReader values, Warnings warnings) {
        this.table = table;
        this.layout = layout;
        this.options = options;
        this.context = context;
        this.values = values;
        this.warnings = warnings;
        this.rowCheck = new RowCheck(table, layout);
        this.counts = new CountColumn(layout.count(), table, options);
        this.times = layout.time() < 0 ? null : new TimeColumn(layout.time(), options);
        this.unusedColumns = new UnusedColumns(table.header(), layout, options);
        this.conditions = new ConditionCheck(layout);
        this.hasEmptyLoss = options.has(Option.EMPTY_LOSS);
        this.noLossWarning = hasEmptyLoss
                ? "had no loss, and got the emptyLoss of " + UserText.number(options.number(Option.EMPTY_LOSS)) + "."
                : "skipped for having no loss. Such rows are often the timeouts and failures, which are the tail. To count them, set "
                        + Option.EMPTY_LOSS.parameter() + " to what they cost, as in "
                        + options.advice(Option.EMPTY_LOSS, "30000");
    }

    /** Returns whether a column that is not read may change what the losses mean. */
    boolean run(Options given) throws IOException {
        if (options.is(Option.UNKNOWN_ARMS, "skip")) {
            isArmKept = context.arms() != null ? context.arms() : namesWithANumber()::contains;
        }
        table.scan(row -> {
            if (rowCheck.isData(row)) {
                count(row);
            } else if (!row.isBlankFrom(0)) {
                warnings.addRow(
                        row.line(),
                        rowCheck.repeatsHeader(row) ? "skipped for repeating the header." : "skipped as a total.");
            }
            return true;
        });
        conditions.finish(given, warnings);
        arms.removeTotals(context::isKnownArm, warnings);
        if (unknownRows.count() > 0) {
            String reason = context.arms() == null ? "no row has a loss for " : "the experiment has no arm ";
            warnings.addRows(unknownRows, "skipped, because " + reason + UserText.quotedList(unknownArms, 20) + ".");
        }
        if (times != null) {
            times.finish();
        }
        return unusedColumns.warn(given, warnings);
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

    /** Returns a hint if an arm's name is really a list of arms, as nginx logs a retry, and otherwise "". */
    String retriesHint() {
        return Stream.concat(arms.firstLines().keySet().stream(), unknownArms.stream())
                .filter(name -> !context.isKnownArm(name)
                        && name.matches(".+(, | : ).+")
                        && Stream.of(name.split(", | : "))
                                .allMatch(part -> context.isKnownArm(part) || arms.internedName(part) != null))
                .findFirst()
                .map(
                        name -> "Cells such as " + UserText.quoted(name)
                                + " list several attempts of one call, and all but the last of those failed. To count them, give each attempt a row, as source=nginx does.")
                .orElse("");
    }

    private void count(Row row) {
        if (!layout.where().isEmpty() && !rowCheck.mayBeShifted(row) && !conditions.meetsWhere(row)) {
            layout.losses().forEach(column -> leaveOut(armOf(row, column)));
            return;
        }
        rowCheck.warnOfSwallowedRows(row, warnings);
        boolean failed = layout.hasFailed(row);
        boolean isCall = false;
        for (int column : layout.losses()) {
            isCall |= count(row, column, failed);
        }
        if (isCall
                && times != null
                && !(RowCheck.isTotalLabel(layout.armIn(row))
                        && row.trimmed(layout.time()).isEmpty())) {
            times.observe(row);
        }
        ParsedTime sampled = layout.unreadTime() < 0 || timesSampled++ >= UNREAD_TIMES_SAMPLED
                ? null
                : ParsedTime.parse(row.trimmed(layout.unreadTime()));
        if (sampled != null) {
            unreadTimes.add(Double.isNaN(sampled.dayFirst()) ? sampled.monthFirst() : sampled.dayFirst());
        }
    }

    private boolean count(Row row, int column, boolean failed) {
        String arm = armOf(row, column);
        // A row of an unknown arm may be a note under the table, so its number of cells is not checked.
        boolean isKept = isArmKept.test(arm);
        boolean hasNoArm = isNoArm(arm);
        if (!isKept && !hasNoArm) {
            skipUnknown(row, arm);
            return false;
        }
        if (isKept) {
            rowCheck.refuseIfShifted(row);
        }
        if (hasNoArm) {
            skipped++;
            warnings.addRow(row.line(), "skipped for having no arm.");
            return false;
        }
        conditions.observeCall(row, failed, warnings);
        if (!failed) {
            unusedColumns.observe(row);
        }
        if (!failed && layout.lacksLoss(row, column)) {
            warnings.addRow(row.line(), noLossWarning);
        }
        if (!hasLoss(row, column, failed)) {
            leaveOut(arm);
            return false;
        }
        long calls = counts.observe(row);
        if (calls == 0) {
            return false;
        }
        arms.count(row.line(), arm, failed, calls);
        values.observe(row, column);
        return true;
    }

    private boolean isNoArm(String name) {
        return Cells.trimmed(name).isEmpty()
                ? name.isEmpty() || !context.isKnownArm(name)
                : name.length() <= 4 && NO_ARM.contains(name) && !context.isKnownArm(name);
    }

    private void leaveOut(String arm) {
        skipped++;
        arms.countLeftOut(arm);
    }

    private void skipUnknown(Row row, String name) {
        skipped++;
        unknownRows = unknownRows.plus(row.line());
        if (unknownArms.size() < MOST_UNKNOWN_NAMED) {
            unknownArms.add(name.length() > MOST_UNKNOWN_NAMED ? UserText.printable(name) : name);
        }
    }

    /** Without an experiment, a name counts as an arm if at least one of its rows has a loss. */
    private Set<String> namesWithANumber() throws IOException {
        ArmCounts named = new ArmCounts();
        table.scan(row -> {
            layout.losses().stream()
                    .filter(column -> layout.meetsWhere(row)
                            && (layout.start() >= 0
                                    ? ParsedTime.parse(row.trimmed(column)) != null
                                    : Cells.hasNumber(row.trimmed(column)) || layout.hasFailed(row)))
                    .forEach(column -> named.count(row.line(), armOf(row, column), false, 1));
            return true;
        });
        return named.firstLines().keySet();
    }
}
