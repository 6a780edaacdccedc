package dev.tailbound.files;

import dev.tailbound.files.cells.Cells;
import dev.tailbound.files.common.FileFault;
import dev.tailbound.files.common.Option;
import dev.tailbound.files.common.Options;
import dev.tailbound.files.common.Warnings;
import dev.tailbound.files.formats.Formats;
import dev.tailbound.files.formats.Row;
import dev.tailbound.files.formats.Source;
import dev.tailbound.files.formats.Table;
import dev.tailbound.files.formats.TextFile;
import dev.tailbound.files.formats.WorkbookTable;
import dev.tailbound.files.layout.ColumnSample;
import dev.tailbound.files.layout.KnownTool;
import dev.tailbound.files.layout.Layout;
import dev.tailbound.files.layout.LayoutSearch;
import dev.tailbound.platform.text.UserText;
import dev.tailbound.platform.text.WireName;
import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A file of losses in any format. It is read as its author meant it, with a warning for whatever was skipped or guessed,
 * or refused with the line and the cause. Opening it surveys every row, so that each can be read in the light of all.
 */
public final class LossFile {
    private final Table table;
    private final Options given;
    private final ReadContext purpose;
    private final Warnings warnings;
    private final List<String> columns;

    /** The tool that the file seems to come from, if the caller has named none. */
    private final @Nullable KnownTool resembled;

    private final Layout layout;
    private final ValueReader values;
    private final FirstPass survey;
    private long index;

    private LossFile(Table table, Options given, ReadContext purpose, Warnings warnings) throws IOException {
        this.table = table;
        this.given = given;
        this.purpose = purpose;
        this.warnings = warnings;
        Row header = table.header();
        ColumnSample sample = new ColumnSample(table, purpose::knows);
        String source = given.get(Option.SOURCE);
        KnownTool named = source == null ? null : WireName.parse(KnownTool.class, source);
        this.columns = sample.names();
        this.resembled =
                KnownTool.recognise(header).filter(tool -> tool != named).orElse(null);
        try {
            Options options = named != null ? named.under(given, header, warnings) : withResembledColumns(header);
            layout = new LayoutSearch(header, sample, options, warnings).find(purpose.metrics());
            values = new ValueReader(
                    table,
                    layout,
                    options,
                    purpose,
                    Stream.ofNullable(named != null ? named : given.has(Option.LOSS_COLUMN) ? null : resembled)
                            .anyMatch(tool -> tool.hasItsLossIn(options, header)),
                    warnings);
            if (named != null && given.has(Option.LOSS_COLUMN) && !named.hasItsLossIn(options, header)) {
                warnings.add(
                        "The losses are not those that the source names, and were read in whatever unit their column has.");
            }
            survey = new FirstPass(table, layout, options, purpose, values, warnings);
            boolean isInDoubt = survey.run(given);
            if (resembled != null && (isInDoubt || !resembled.hasItsLossIn(options, header))) {
                warnings.add(resembled.hint(given));
                warnings.suggest(resembled.advice(given));
            }
        } catch (FileFault fault) {
            throw amongColumns(fault);
        }
        if (!survey.attempts().isEmpty()) {
            warnings.add(survey.attempts());
        }
    }

    public static LossFile open(Source source, Options options, ReadContext purpose) throws IOException {
        Warnings warnings = new Warnings();
        if (Formats.isWorkbook(source)) {
            return new LossFile(WorkbookTable.of(source, options, warnings), options, purpose, warnings);
        }
        TextFile text = TextFile.of(source, options.get(Option.CHARSET));
        try {
            LossFile file = new LossFile(Formats.ofText(text, options, warnings), options, purpose, warnings);
            Map<String, Long> doubtful = file.arms();
            doubtful.keySet().removeIf(purpose::knows);
            text.doubt(doubtful, options, warnings);
            return file;
        } catch (CharacterCodingException e) {
            throw text.undecodable(options);
        }
    }

    /** The likely ones come first where there are many. */
    public List<String> columns() {
        return columns;
    }

    /** Several are joined as their cells are. Null in the wide layout. */
    public @Nullable String armColumn() {
        return layout.isWide() ? null : Cells.trimmed(layout.armIn(table.header()));
    }

    /** Null unless there is just one. */
    public @Nullable String lossColumn() {
        return layout.isWide() || layout.start() >= 0
                ? null
                : table.header().trimmed(layout.losses().get(0));
    }

    /** As written, with the line of each one's first loss. */
    public Map<String, Long> arms() {
        return survey.arms.firstLines();
    }

    public long rowsOf(String arm) {
        return survey.arms.rows(arm);
    }

    public long failuresOf(String arm) {
        return survey.arms.failed(arm);
    }

    /** Its rows that have no loss, or do not meet {@code where}. */
    public long leftOutOf(String arm) {
        return survey.arms.leftOut(arm);
    }

    /** Those of all arms, and the rows of none. */
    public long skipped() {
        return survey.skipped();
    }

    public Warnings warnings() {
        return warnings;
    }

    /** Whether a {@link LossRow#place} comes from there being no times in a file that is grouped by arm. */
    public boolean isGroupedByArm() {
        return survey.times == null && !layout.isWide() && survey.arms.isGrouped();
    }

    /** The name of a column that was not named as the times, but holds some that run backwards; or null. */
    public @Nullable String backwardTimes() {
        return survey.unusedTimes.runsBackwards() ? table.header().trimmed(layout.unusedTime()) : null;
    }

    /** Gives the calls in the file's order, one at a time but not always on this thread. */
    public void read(Consumer<LossRow> sink) throws IOException {
        boolean isGrouped = isGroupedByArm();
        index = 0;
        AsyncRowSink relay = new AsyncRowSink(sink);
        try {
            table.scan(row -> {
                if (survey.check.isData(row) && layout.isWanted(row)) {
                    read(row, isGrouped, relay);
                }
                return true;
            });
        } catch (FileFault fault) {
            throw explained(fault);
        } finally {
            // Also after a fault, since the sink may find one on an earlier line.
            relay.finish();
        }
        values.warnOfUnits(warnings);
    }

    /** The fault, with all else that the file shows about its cause. */
    public FileFault explained(FileFault fault) {
        return amongColumns(fault.between("", survey.attempts()));
    }

    private void read(Row row, boolean isGrouped, Consumer<LossRow> sink) {
        boolean failed = layout.hasFailed(row);
        String segment = Cells.unguarded(row.trimmed(layout.segment()));
        double place = Double.NaN;
        for (int column : layout.losses()) {
            String arm = survey.arms.shared(survey.armOf(row, column));
            if (arm != null && survey.hasLoss(row, column, failed)) {
                place = survey.times == null || !Double.isNaN(place) ? place : survey.times.place(index++, row);
                sink.accept(new LossRow(
                        row.line(),
                        arm,
                        valuesOf(row, column, arm, failed),
                        failed,
                        segment.isEmpty() || segment.equals("NULL") ? null : segment,
                        isGrouped ? survey.arms.nextPlace(arm) : place));
            }
        }
    }

    private double[] valuesOf(Row row, int column, String arm, boolean failed) {
        try {
            return values.read(row, column, failed);
        } catch (FileFault fault) {
            boolean mayBeANote = !purpose.knows(arm)
                    && rowsOf(arm) == 1
                    && !Cells.hasNumber(row.trimmed(column))
                    && layout.start() < 0;
            throw mayBeANote
                    ? fault.between(
                            "",
                            "To leave out such rows, add " + given.advice(Option.UNKNOWN_ARMS, "skip") + " instead.")
                    : fault;
        }
    }

    /** A caller who picks rows or failures by hand still need not name the columns that the tool is known by. */
    private Options withResembledColumns(Row header) {
        boolean isByHand =
                Stream.of(Option.WHERE, Option.FAILED_WHEN, Option.START_COLUMN).anyMatch(given::has);
        if (resembled == null || !isByHand) {
            return given;
        }
        Map<Option, List<String>> own = resembled.columnsUnder(given, header);
        own.forEach((option, names) -> names.forEach(
                name -> warnings.add(UserText.quoted(name) + " was taken as the " + option.parameter() + ".")));
        return given.with(own);
    }

    private FileFault amongColumns(FileFault fault) {
        if (resembled != null) {
            warnings.suggest(resembled.advice(given));
        }
        return fault.between(resembled == null ? "" : resembled.hint(given), "").among(columns, warnings.suggestions());
    }
}
