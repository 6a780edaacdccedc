package dev.tailbound.files;

import dev.tailbound.files.cells.Cells;
import dev.tailbound.files.cells.ColumnName;
import dev.tailbound.files.cells.ParsedNumber;
import dev.tailbound.files.common.FileFault;
import dev.tailbound.files.common.Option;
import dev.tailbound.files.common.Options;
import dev.tailbound.files.common.Warnings;
import dev.tailbound.files.formats.Row;
import dev.tailbound.files.formats.Table;
import dev.tailbound.files.layout.Layout;
import dev.tailbound.platform.text.UserText;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads one call's loss and metrics from its row. */
final class ValueReader {
    private final Layout layout;
    private final List<String> metrics;
    private final List<String> labels;
    private final UnitConverter units;
    private final NumberReader numbers;
    private final @Nullable ElapsedTime elapsed;
    private final double emptyLoss;

    /** @param toolsUnit the unit of the losses, if the tool that wrote the file is known */
    ValueReader(
            Table table,
            Layout layout,
            Options options,
            ReadContext context,
            @Nullable String toolsUnit,
            Warnings warnings) {
        this.layout = layout;
        this.metrics = context.metrics();
        this.labels = metrics.stream()
                .map(name -> "value of " + UserText.quoted(name))
                .toList();
        this.units = new UnitConverter(options, context.unit(), unitOfLoss(table, layout, options, toolsUnit));
        this.numbers = new NumberReader(table.delimiter(), options, units);
        this.elapsed = layout.start() < 0
                ? null
                : new ElapsedTime(layout.start(), layout.losses().get(0), units, options, warnings);
        this.emptyLoss = options.number(Option.EMPTY_LOSS);
    }

    private static UnitConverter.ColumnUnit unitOfLoss(
            Table table, Layout layout, Options options, @Nullable String toolsUnit) {
        String stated = options.has(Option.LOSS_UNIT) ? options.get(Option.LOSS_UNIT) : toolsUnit;
        if (stated != null) {
            return new UnitConverter.ColumnUnit(stated, false);
        }
        // In the wide layout a column's name is an arm's, which may end in "us".
        String name = layout.isWide() ? "" : table.header().get(layout.losses().get(0));
        return new UnitConverter.ColumnUnit(ColumnName.unitIn(name), true);
    }

    double targetNanos() {
        return units.targetNanos();
    }

    /** "ms" or "s" if the losses that have been read are known to be in that unit, and otherwise null. */
    @Nullable
    String lossUnit() {
        return units.lossUnit();
    }

    /** Every call must be observed before any call is read. */
    void observe(Row row, int lossColumn) {
        if (elapsed == null) {
            numbers.observe(row, lossColumn, UnitConverter.LOSS);
        }
        for (int metric = 0; metric < labels.size(); metric++) {
            numbers.observe(row, layout.metrics().get(metric), labels.get(metric));
        }
    }

    double[] read(Row row, int lossColumn, boolean failed) {
        double[] values = new double[1 + labels.size()];
        values[0] = loss(row, lossColumn, failed);
        for (int metric = 0; metric < labels.size(); metric++) {
            values[1 + metric] = metric(row, metric, failed);
        }
        return values;
    }

    void warnOfUnits(Warnings warnings) {
        units.warn(warnings);
    }

    private double loss(Row row, int column, boolean failed) {
        if (layout.lacksLoss(row, column)) {
            return emptyLoss;
        }
        try {
            return elapsed != null ? elapsed.of(row) : numbers.read(row, column, UnitConverter.LOSS);
        } catch (FileFault fault) {
            // A failed call may have a word in place of its time, or an end of 0.
            if (failed && (elapsed != null || !Cells.hasNumber(row.trimmed(column)))) {
                return emptyLoss;
            }
            throw fault;
        }
    }

    /** A metric may be written as true or false, as is common for errors. */
    private double metric(Row row, int metric, boolean failed) {
        int column = layout.metrics().get(metric);
        String cell = row.trimmed(column);
        if (cell.equalsIgnoreCase("true") || cell.equalsIgnoreCase("false") || cell.equals("t") || cell.equals("f")) {
            return Character.toLowerCase(cell.charAt(0)) == 't' ? 1 : 0;
        }
        if (!layout.failedWhen().isEmpty()
                && metrics.get(metric).equals(Layout.ERROR_METRIC)
                && ParsedNumber.parse(cell) == null) {
            return failed ? 1 : 0;
        }
        return Cells.isMissing(cell) ? Double.NaN : numbers.read(row, column, labels.get(metric));
    }
}
