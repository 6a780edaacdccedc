package dev.tailbound.files.common;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Collects what was skipped or guessed while a file was read. Rows with the same cause share one warning. */
public final class Warnings {
    private static final int MOST_GENERAL = 50;

    private final Set<String> general = new LinkedHashSet<>();
    private final Map<String, Rows> byCause = new LinkedHashMap<>();
    private final Set<String> suggestions = new LinkedHashSet<>();

    public record Rows(long count, long firstLine) {
        public static final Rows NONE = new Rows(0, 0);

        public Rows plus(long line) {
            return new Rows(count + 1, count == 0 ? line : firstLine);
        }
    }

    public synchronized void add(String warning) {
        if (general.size() < MOST_GENERAL) {
            general.add(warning);
        }
    }

    /** The cause follows the words "3 rows, from line 7:". */
    public synchronized void addRow(long line, String cause) {
        byCause.put(cause, byCause.getOrDefault(cause, Rows.NONE).plus(line));
    }

    /** For a cause whose wording is known only after all of its rows have been counted. */
    public synchronized void addRows(Rows rows, String cause) {
        byCause.put(cause, rows);
    }

    /** Records advice from a message, so that a page can offer the advice as a button. */
    public void suggest(String advice) {
        suggestions.add(advice);
    }

    /** The advice to name a known tool comes first, because that one option sets several others. */
    public List<String> suggestions() {
        return suggestions.stream()
                .sorted(Comparator.comparing(advice -> !advice.startsWith(Option.SOURCE.parameter())))
                .toList();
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
