package dev.tailbound.files.layout;

import dev.tailbound.files.cells.Cells;
import dev.tailbound.platform.text.UserText;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Counts the first few distinct values of a column. Every spelling of a missing value counts as "". */
final class CellCounts {
    private static final int MOST_VALUES = 40;
    private static final int LONGEST_VALUE = 200;

    private final Map<String, long[]> counts = new LinkedHashMap<>();
    private boolean isIncomplete;

    void add(String cell) {
        long[] count = counts.get(cell);
        if (count != null) {
            count[0]++;
        } else if (Cells.isMissing(cell)) {
            counts.computeIfAbsent("", absent -> new long[1])[0]++;
        } else if (counts.size() < MOST_VALUES && cell.length() <= LONGEST_VALUE) {
            counts.put(cell, new long[] {1});
        } else {
            isIncomplete = true;
        }
    }

    boolean isIncomplete() {
        return isIncomplete;
    }

    boolean varies() {
        return counts.size() > 1 || isIncomplete;
    }

    boolean hasFewValuesThatRepeat(int most) {
        long cells = counts.values().stream().mapToLong(count -> count[0]).sum();
        return !isIncomplete && counts.size() > 1 && counts.size() <= Math.min(most, cells / 2);
    }

    List<String> commonestFirst() {
        return counts.entrySet().stream()
                .sorted(Comparator.comparingLong(entry -> -entry.getValue()[0]))
                .map(Map.Entry::getKey)
                .toList();
    }

    List<String> nonEmptyValues() {
        return commonestFirst().stream().filter(value -> !value.isEmpty()).toList();
    }

    String listed() {
        return UserText.quotedList(commonestFirst(), 10);
    }
}
