package dev.tailbound.files;

import static java.util.Objects.requireNonNullElse;

import dev.tailbound.files.cells.Cells;
import dev.tailbound.files.cells.ColumnName;
import dev.tailbound.files.common.FileFault;
import dev.tailbound.files.common.Option;
import dev.tailbound.files.common.Options;
import dev.tailbound.files.common.Warnings;
import dev.tailbound.files.formats.AttemptsTable;
import dev.tailbound.files.formats.Formats;
import dev.tailbound.files.formats.Row;
import dev.tailbound.files.formats.Source;
import dev.tailbound.files.formats.Table;
import dev.tailbound.files.formats.TextFile;
import dev.tailbound.files.formats.WorkbookTable;
import dev.tailbound.files.layout.ColumnSample;
import dev.tailbound.files.layout.FastCalls;
import dev.tailbound.files.layout.Layout;
import dev.tailbound.files.layout.LayoutSearch;
import dev.tailbound.files.layout.ToolChoice;
import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A file of losses in any format. Whatever is skipped or guessed gets a warning, and a refusal names the line and the
 * cause. Opening the file makes a first pass over every row, because one row can show how to read another.
 */
public final class LossFile {
    private static final String SUMMARY =
            "The file looks like a summary, with figures such as averages in place of calls. A tail can be seen only in the calls, so export a row for each.";

    private final Table table;
    private final Options given;
    private final ReadContext context;
    private final Warnings warnings;
    private final List<String> columns;
    private final ToolChoice tool;
    private final Layout layout;
    private final ValueReader values;
    private final FirstPass firstPass;
    private final LossChecks lossChecks;
    private final List<FastCalls> fastCalls;
    private final String summaryHint;
    private long callIndex;

    private LossFile(Table written, Options given, ReadContext context, Warnings warnings) throws IOException {
        this.table = given.is(Option.SOURCE, "nginx") ? AttemptsTable.of(written) : written;
        this.given = given;
        this.context = context;
        this.warnings = warnings;
        Row header = table.header();
        ColumnSample sample = new ColumnSample(table, context::isKnownArm);
        this.columns = sample.names();
        this.tool = new ToolChoice(given, header, warnings);
        this.summaryHint = sample.isSummary() ? SUMMARY : "";
        try {
            Options options = tool.completeOptions();
            layout = new LayoutSearch(header, sample, options, warnings).find(context.metrics());
            tool.warnIfLossIsOverridden();
            values = new ValueReader(table, layout, options, context, tool.lossUnit(), warnings);
            firstPass = new FirstPass(table, layout, options, context, values, warnings);
            lossChecks = new LossChecks(header, layout, options, warnings);
            tool.warnIfToolWouldHelp(firstPass.run(given));
        } catch (FileFault fault) {
            throw withHints(fault, "");
        }
        this.fastCalls = firstPass.unusedColumns.checksForFastCalls();
        if (ColumnName.of(requireNonNullElse(lossColumn(), "")).suggestsStatistic()) {
            warnings.add(SUMMARY);
        }
        String retriesHint = firstPass.retriesHint();
        if (!retriesHint.isEmpty()) {
            warnings.add(retriesHint);
        }
    }

    public static LossFile open(Source source, Options options, ReadContext context) throws IOException {
        Warnings warnings = new Warnings();
        if (Formats.isWorkbook(source)) {
            return new LossFile(WorkbookTable.of(source, options, warnings), options, context, warnings);
        }
        TextFile text = TextFile.of(source, options.get(Option.CHARSET));
        try {
            LossFile file = new LossFile(Formats.ofText(text, options, warnings), options, context, warnings);
            Map<String, Long> unknownArms = file.firstLineByArm();
            unknownArms.keySet().removeIf(context::isKnownArm);
            text.checkGuessedCharset(unknownArms, options, warnings);
            return file;
        } catch (CharacterCodingException e) {
            throw text.decodingFault(options);
        }
    }

    /** Returns the columns' names. In a file with many columns, the likeliest come first. */
    public List<String> columns() {
        return columns;
    }

    /** Returns the names of the arm columns, joined by slashes, or null in the wide layout. */
    public @Nullable String armColumn() {
        return layout.isWide() ? null : Cells.trimmed(layout.armIn(table.header()));
    }

    /** Returns null in the wide layout, and where the loss comes from a start and an end. */
    public @Nullable String lossColumn() {
        return layout.isWide() || layout.start() >= 0
                ? null
                : table.header().trimmed(layout.losses().get(0));
    }

    /** Maps each arm's name, as written, to the line of the arm's first loss. */
    public Map<String, Long> firstLineByArm() {
        return firstPass.arms.firstLines();
    }

    public long callsOf(String arm) {
        return firstPass.arms.calls(arm);
    }

    public long failuresOf(String arm) {
        return firstPass.arms.failed(arm);
    }

    /** Counts the arm's rows that have no loss, or do not meet {@code where}. */
    public long leftOutOf(String arm) {
        return firstPass.arms.leftOut(arm);
    }

    /** Counts the rows that were left out of any arm, and the rows that belong to no arm. */
    public long skipped() {
        return firstPass.skipped();
    }

    public Warnings warnings() {
        return warnings;
    }

    /** Whether the file has no times and lists one arm after another, so that time ranks are estimated by arm. */
    public boolean isGroupedByArm() {
        return firstPass.times == null && !layout.isWide() && firstPass.arms.isGrouped();
    }

    /** Returns the name of an unread column of times if those times mostly descend, and otherwise null. */
    public @Nullable String descendingTimeColumn() {
        return firstPass.unreadTimes.isMostlyDescending() ? unreadTimeColumn() : null;
    }

    /** Passes the calls to the sink in the file's order, one at a time, but not always on this thread. */
    public void read(Consumer<LossRow> sink) throws IOException {
        boolean isGrouped = isGroupedByArm();
        callIndex = 0;
        AsyncRowSink asyncSink = new AsyncRowSink(sink);
        try {
            table.scan(row -> {
                if (firstPass.rowCheck.isData(row) && layout.meetsWhere(row)) {
                    read(row, isGrouped, asyncSink);
                }
                return true;
            });
        } catch (FileFault fault) {
            throw withHints(fault);
        } finally {
            // This runs after a fault too, because the sink may find another fault on an earlier line.
            asyncSink.finish();
        }
        values.warnOfUnits(warnings);
        lossChecks.warnOfPlaceholder();
        fastCalls.forEach(check -> check.warn(given, warnings));
    }

    /** After {@link #read}, warns if the losses are of a far other size than this one, and returns whether it has. */
    public boolean warnOfScale(double expected, String what) {
        return lossChecks.warnOfScale(expected, what, values.targetNanos());
    }

    /** After {@link #read}, "ms" or "s" if the losses are known to be in that unit, and otherwise null. */
    public @Nullable String lossUnit() {
        return values.lossUnit();
    }

    /** Returns the name of a column that looks like times but was not read, or null. */
    public @Nullable String unreadTimeColumn() {
        return layout.unreadTime() < 0 ? null : table.header().trimmed(layout.unreadTime());
    }

    /** Adds the file's columns to the fault, and any hints about the cause. */
    public FileFault withHints(FileFault fault) {
        return withHints(fault, firstPass.retriesHint());
    }

    private FileFault withHints(FileFault fault, String retriesHint) {
        return fault.withDetails(
                (summaryHint + " " + tool.suggestResembled()).strip(), retriesHint, columns, warnings.suggestions());
    }

    private void read(Row row, boolean isGrouped, Consumer<LossRow> sink) {
        boolean failed = layout.hasFailed(row);
        String segment = Cells.unescapeFormula(row.trimmed(layout.segment()));
        TimeColumn times = firstPass.times;
        double seconds = Double.NaN;
        double timeRank = Double.NaN;
        for (int column : layout.losses()) {
            String arm = firstPass.arms.internedName(firstPass.armOf(row, column));
            long calls = arm != null && firstPass.hasLoss(row, column, failed) ? firstPass.counts.of(row) : 0;
            if (arm == null || calls == 0) {
                continue;
            }
            if (times != null && Double.isNaN(seconds)) {
                seconds = times.seconds(row);
                timeRank = times.timeRank(callIndex++, seconds);
            }
            double[] read = valuesOf(row, column, arm, failed);
            if (!failed && !layout.lacksLoss(row, column)) {
                lossChecks.observe(row, column, read[0], calls);
                fastCalls.forEach(check -> check.observe(row, arm, read[0]));
            }
            for (long call = 0; call < calls; call++) {
                sink.accept(new LossRow(
                        row.line(),
                        arm,
                        read,
                        failed,
                        segment.isEmpty() || segment.equals("NULL") ? null : segment,
                        isGrouped ? firstPass.arms.nextTimeRank(arm) : timeRank,
                        seconds));
            }
        }
    }

    private double[] valuesOf(Row row, int column, String arm, boolean failed) {
        try {
            return values.read(row, column, failed);
        } catch (FileFault fault) {
            boolean mayBeANote = !context.isKnownArm(arm)
                    && callsOf(arm) == 1
                    && !Cells.hasNumber(row.trimmed(column))
                    && layout.start() < 0;
            String hint = " To leave out such rows, add " + given.advice(Option.UNKNOWN_ARMS, "skip") + " instead.";
            throw mayBeANote ? new FileFault(fault.getMessage() + hint) : fault;
        }
    }
}
