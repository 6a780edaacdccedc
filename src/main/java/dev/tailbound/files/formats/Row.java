package dev.tailbound.files.formats;

import dev.tailbound.files.cells.Cells;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A row's cells as text.
 *
 * @param numbers the cells that the format itself marks as numbers, which always have a decimal point
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
public record Row(long line, String[] cells, BitSet numbers) {
    private static final BitSet NONE = new BitSet();

    Row(long line, String[] cells) {
        this(line, cells, NONE);
    }

    /** Returns the cell as written, or "" if the row lacks the column or the column is -1. */
    public String get(int column) {
        return column >= 0 && column < cells.length ? cells[column] : "";
    }

    public String trimmed(int column) {
        return Cells.trimmed(get(column));
    }

    public boolean isBlankFrom(int column) {
        for (int i = column; i < cells.length; i++) {
            if (!trimmed(i).isEmpty()) {
                return false;
            }
        }
        return true;
    }

    public List<Integer> columns(IntPredicate filter) {
        return IntStream.range(0, cells.length).filter(filter).boxed().toList();
    }

    public List<Integer> columnsNamed(String name) {
        return columns(column -> Cells.isSameName(cells[column], name));
    }

    public List<String> names() {
        return Stream.of(cells).map(Cells::trimmed).toList();
    }
}
