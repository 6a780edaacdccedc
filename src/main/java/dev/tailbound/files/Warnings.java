package dev.tailbound.files;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** All that was skipped or guessed. */
public final class Warnings {
    private static final int MOST = 50;

    private final Set<String> general = new LinkedHashSet<>();
    private final Map<String, Rows> byCause = new LinkedHashMap<>();

    private record Rows(long count, long firstLine) {}

    public void add(String warning) {
        if (general.size() < MOST) {
            general.add(warning);
        }
    }

    /** The cause follows the words "3 rows, from line 7:". */
    public void addRow(long line, String cause) {
        byCause.merge(cause, new Rows(1, line), (first, next) -> new Rows(first.count() + 1, first.firstLine()));
    }

    public List<String> list() {
        List<String> all = new ArrayList<>();
        byCause.forEach(
                (cause, rows) -> all.add((rows.count() == 1 ? "1 row, on line " : rows.count() + " rows, from line ")
                        + rows.firstLine() + ": " + cause));
        all.addAll(general);
        return all;
    }
}
