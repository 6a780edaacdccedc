package dev.tailbound.files;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tailbound.platform.text.UserText;
import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A file of losses in any format. It is read as its author meant it, with a warning for whatever was skipped or guessed,
 * or refused with the line and the cause. Opening it studies every row, so that each can be read in the light of all.
 */
public final class LossFile {
    private static final int TIMES_GLANCED_AT = 5000;
    private static final String LOSS = "loss";

    private final Table table;
    private final Options options;
    private final Warnings warnings;
    private final List<String> metricRoles;
    private final Layout layout;
    private final RowCheck check;
    private final NumberStyle numbers;
    private final @Nullable Times times;
    private final ArmCensus arms = new ArmCensus();
    private final Chronology unusedTimes = new Chronology();
    private final double emptyLoss;
    private Set<String> totals = Set.of();
    private long skipped;
    private long index;

    private LossFile(Table table, List<String> metrics, Options options, Warnings warnings) throws IOException {
        this.table = table;
        this.options = options;
        this.warnings = warnings;
        this.metricRoles = metrics.stream()
                .map(name -> "value of " + UserText.quoted(name))
                .toList();
        this.layout = LayoutSearch.find(table, metrics, options, warnings);
        this.check = new RowCheck(table, layout);
        this.numbers = new NumberStyle(table.delimiter(), options);
        this.times = layout.time() < 0 ? null : new Times(layout.time(), options);
        this.emptyLoss = Double.parseDouble(requireNonNullElse(options.get(Option.EMPTY_LOSS), "NaN"));
    }

    /** The metrics are those to read beside the loss. A name that is known to be an arm's is never doubted. */
    public static LossFile open(Source source, Options options, List<String> metrics, Predicate<String> isKnownArm)
            throws IOException {
        Warnings warnings = new Warnings();
        TextFile text = Formats.isWorkbook(source) ? null : TextFile.of(source, options.get(Option.CHARSET));
        Table table = null;
        try {
            table = text == null ? WorkbookTable.of(source, options, warnings) : Formats.ofText(text, options);
            LossFile file = new LossFile(table, metrics, options, warnings);
            file.study(isKnownArm);
            if (text != null && text.isGuessed()) {
                file.doubtEncoding(text, isKnownArm);
            }
            return file;
        } catch (CharacterCodingException e) {
            throw requireNonNull(text).undecodable(options);
        } catch (FileFault fault) {
            throw table == null ? fault : fault.among(table.header().names());
        }
    }

    public List<String> columns() {
        return table.header().names();
    }

    /** Null in the wide layout. */
    public @Nullable String armColumn() {
        return layout.isWide() ? null : columns().get(layout.arm());
    }

    public @Nullable String lossColumn() {
        return layout.isWide() ? null : columns().get(layout.losses().get(0));
    }

    /** As written, with the line of each one's first loss. */
    public Map<String, Long> arms() {
        return arms.firstLines();
    }

    public long rowsOf(String arm) {
        return arms.rows(arm);
    }

    /** The rows that have no loss. */
    public long skipped() {
        return skipped;
    }

    public Warnings warnings() {
        return warnings;
    }

    /** Whether a {@link LossRow#place} comes from there being no times in a file that is grouped by arm. */
    public boolean isGroupedByArm() {
        return times == null && !layout.isWide() && arms.isGrouped();
    }

    /** The name of a column that was not named as the times, but holds some that run backwards; or null. */
    public @Nullable String backwardTimes() {
        return unusedTimes.runsBackwards() ? columns().get(layout.unusedTime()) : null;
    }

    /** Gives the calls in the file's order, one at a time but not always on this thread. */
    public void read(Consumer<LossRow> sink) throws IOException {
        boolean isGrouped = isGroupedByArm();
        index = 0;
        RowRelay relay = new RowRelay(sink);
        try {
            table.scan(row -> {
                if (isData(row) && !totals.contains(row.get(layout.arm()))) {
                    read(row, isGrouped, relay);
                }
                return true;
            });
        } finally {
            // Also after a fault, since the sink may find one on an earlier line.
            relay.finish();
        }
        numbers.warnOfUnits(warnings);
    }

    private void read(Row row, boolean isGrouped, Consumer<LossRow> sink) {
        double place = times == null || !hasALoss(row) ? Double.NaN : times.place(index++, row);
        String segment = Cells.unguarded(row.trimmed(layout.segment()));
        for (int column : layout.losses()) {
            double[] values = new double[1 + layout.metrics().size()];
            values[0] = Cells.isMissing(row.trimmed(column)) ? emptyLoss : numbers.read(row, column, LOSS);
            if (!Double.isNaN(values[0])) {
                for (int metric = 1; metric < values.length; metric++) {
                    values[metric] = metric(row, layout.metrics().get(metric - 1), metricRoles.get(metric - 1));
                }
                String arm = arms.shared(armOf(row, column));
                sink.accept(new LossRow(
                        row.line(),
                        arm,
                        values,
                        segment.isEmpty() || segment.equals("NULL") ? null : segment,
                        isGrouped ? arms.nextPlace(arm) : place));
            }
        }
    }

    /** A metric may be true or false, as an error often is. */
    private double metric(Row row, int column, String role) {
        String cell = row.trimmed(column);
        if (cell.equalsIgnoreCase("true") || cell.equalsIgnoreCase("false") || cell.equals("t") || cell.equals("f")) {
            return Character.toLowerCase(cell.charAt(0)) == 't' ? 1 : 0;
        }
        return Cells.isMissing(cell) ? Double.NaN : numbers.read(row, column, role);
    }

    private void study(Predicate<String> isKnownArm) throws IOException {
        table.scan(row -> {
            if (isData(row)) {
                study(row);
            } else if (!row.isBlankFrom(0)) {
                warnings.addRow(
                        row.line(),
                        check.repeatsHeader(row) ? "skipped for repeating the header." : "skipped as a total.");
            }
            return true;
        });
        Map<String, Long> lines = arms.firstLines();
        totals = arms.removeTotals(isKnownArm);
        totals.forEach(name -> warnings.addRow(
                requireNonNull(lines.get(name)), UserText.quoted(name) + " was left out as a total, not an arm."));
        if (times != null) {
            times.settle();
        }
    }

    private void study(Row row) {
        check.refuseIfShifted(row);
        check.warnOfSwallowedRows(row, warnings);
        for (int column : layout.losses()) {
            boolean isMissing = Cells.isMissing(row.trimmed(column));
            if (isMissing && Double.isNaN(emptyLoss)) {
                skipped++;
                warnings.addRow(
                        row.line(),
                        "skipped for having no loss. Such rows are often the timeouts and failures, which are the tail. To count them, set "
                                + Option.EMPTY_LOSS.parameter() + " to what they cost, as in "
                                + options.advice(Option.EMPTY_LOSS, "30000"));
                continue;
            }
            if (isMissing) {
                warnings.addRow(
                        row.line(), "had no loss, and got the emptyLoss of " + UserText.number(emptyLoss) + ".");
            }
            if (armOf(row, column).isEmpty()) {
                throw FileFault.atLine(
                        row.line(),
                        "the loss " + UserText.quoted(row.trimmed(column))
                                + " has no arm. Fill in the arm, or remove the row");
            }
            arms.count(row.line(), armOf(row, column));
            numbers.study(row, column);
        }
        for (int column : layout.metrics()) {
            numbers.study(row, column);
        }
        if (times != null
                && hasALoss(row)
                && !(RowCheck.namesATotal(row.get(layout.arm()))
                        && row.trimmed(layout.time()).isEmpty())) {
            times.study(row);
        }
        Moment glanced = layout.unusedTime() < 0 || index++ >= TIMES_GLANCED_AT
                ? null
                : Moment.parse(row.trimmed(layout.unusedTime()));
        if (glanced != null) {
            unusedTimes.add(Double.isNaN(glanced.dayFirst()) ? glanced.monthFirst() : glanced.dayFirst());
        }
    }

    private void doubtEncoding(TextFile text, Predicate<String> isKnownArm) {
        String advice = "Name the file's encoding, as in " + options.advice(Option.CHARSET, "GBK") + " or "
                + options.advice(Option.CHARSET, "windows-1251") + ", or save it as UTF-8";
        Map<String, Long> doubtful = arms.firstLines();
        doubtful.keySet().removeIf(name -> isKnownArm.test(name) || name.chars().allMatch(each -> each < 128));
        doubtful.forEach((name, line) -> {
            if (text.garbles(name)) {
                throw FileFault.atLine(
                        line,
                        "the arm " + UserText.quoted(name)
                                + " is not UTF-8, and does not look like Windows-1252 either. " + advice);
            }
        });
        doubtful.entrySet().stream()
                .findFirst()
                .ifPresent(first -> warnings.add("The file is not UTF-8, and was read as Windows-1252, which gives "
                        + UserText.quoted(first.getKey()) + " on line " + first.getValue() + ". Is that wrong? "
                        + advice + "."));
    }

    private boolean isData(Row row) {
        return !row.isBlankFrom(0)
                && !check.repeatsHeader(row)
                && !(row.get(layout.arm()).isEmpty() && RowCheck.namesATotal(row.get(0)));
    }

    private boolean hasALoss(Row row) {
        return !Double.isNaN(emptyLoss)
                || layout.losses().stream().anyMatch(column -> !Cells.isMissing(row.trimmed(column)));
    }

    private String armOf(Row row, int lossColumn) {
        return layout.isWide() ? table.header().get(lossColumn) : row.get(layout.arm());
    }
}
