package dev.tailbound.files.layout;

import dev.tailbound.files.cells.Cells;
import dev.tailbound.files.cells.Quantity;
import dev.tailbound.files.common.FileFault;
import dev.tailbound.files.common.Warnings;
import dev.tailbound.files.formats.Row;
import dev.tailbound.files.formats.Table;
import dev.tailbound.platform.text.UserText;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;

/** Tells data rows from totals and repeated headers, and refuses a row whose cells may have shifted. */
public final class RowCheck {
    private static final Pattern REST_OF_A_NUMBER = Pattern.compile("\\d+(\\.\\d+)?([eE][-+]?\\d+)?");
    private static final Pattern TOTAL = Pattern.compile(
            "(?iu)(grand |sub-? ?)?totals?:?|aggregated|sum:?|average:?|mean:?|gesamt(summe|ergebnis)?|summe|totale|totaal|total général|итого|合计|总计|合計");

    private final Table table;
    private final Layout layout;
    private final Row header;

    /** The number of cells in the header, not counting unnamed cells at its end. */
    private final int width;

    /** The number of cells that a row needs to reach both the arm and the loss. */
    private final int cellsNeeded;

    public RowCheck(Table table, Layout layout) {
        int lastOfLoss = Math.max(layout.start(), layout.losses().get(0));
        this.cellsNeeded = layout.isWide() ? 0 : 1 + Math.max(Collections.max(layout.arms()), lastOfLoss);
        this.table = table;
        this.layout = layout;
        this.header = table.header();
        List<Integer> named = header.columns(column -> !header.trimmed(column).isEmpty());
        this.width = named.isEmpty() ? 0 : Collections.max(named) + 1;
    }

    public static boolean isTotalLabel(String cell) {
        return TOTAL.matcher(Cells.trimmed(cell)).matches();
    }

    public boolean isData(Row row) {
        return !row.isBlankFrom(0) && !repeatsHeader(row) && !(layout.armIn(row).isEmpty() && isTotalLabel(row.get(0)));
    }

    /** A header is repeated where files were concatenated. */
    public boolean repeatsHeader(Row row) {
        int first = layout.losses().get(0);
        return row.trimmed(first).equalsIgnoreCase(header.trimmed(first))
                && (layout.isWide()
                        ? row.names().equals(header.names())
                        : layout.arms().stream()
                                .allMatch(arm -> row.trimmed(arm).equalsIgnoreCase(header.trimmed(arm))));
    }

    public boolean mayBeShifted(Row row) {
        return table.isDelimited() && (isTooLong(row) || row.cells().length < cellsNeeded);
    }

    public void refuseIfShifted(Row row) {
        if (!mayBeShifted(row)) {
            return;
        }
        if (isTooLong(row)) {
            throw FileFault.atLine(
                    row.line(),
                    "the row has more cells than the header's " + width
                            + ". Put quotes around a name or number that holds the delimiter");
        }
        // The row is too short. A row that lacked only cells after the arm and the loss would have been accepted.
        throw FileFault.atLine(
                row.line(),
                "the row " + UserText.quoted(String.join(String.valueOf(table.delimiter()), row.cells()))
                        + " has too few cells for an arm and a loss. Mend or remove it");
    }

    /** Two stray quotes make one cell of all the lines between them. */
    public void warnOfSwallowedRows(Row row, Warnings warnings) {
        int loss = layout.losses().get(0);
        for (String cell : row.cells()) {
            if (table.isDelimited() && (cell.indexOf('\n') >= 0 || cell.indexOf('\r') >= 0)) {
                long swallowed = cell.lines()
                        .skip(1)
                        .map(line -> line.split(Pattern.quote(String.valueOf(table.delimiter())), -1))
                        .filter(cells ->
                                cells.length > Math.max(1, loss) && Quantity.parse(Cells.trimmed(cells[loss])) != null)
                        .count();
                if (swallowed > 0) {
                    warnings.add("The quote on line " + row.line() + " swallows " + swallowed
                            + (swallowed == 1 ? " line that looks like a row" : " lines that look like rows")
                            + ", which became part of one cell. If that was not meant, remove or double the quote.");
                }
            }
        }
    }

    private boolean isTooLong(Row row) {
        return !row.isBlankFrom(width) || mayHaveSplitItsLoss(row);
    }

    /** An extra empty cell is harmless, unless a comma inside the loss may have caused the extra cell. */
    private boolean mayHaveSplitItsLoss(Row row) {
        return table.delimiter() == ','
                && row.cells().length > header.cells().length
                && REST_OF_A_NUMBER.matcher(row.get(layout.losses().get(0) + 1)).matches();
    }
}
