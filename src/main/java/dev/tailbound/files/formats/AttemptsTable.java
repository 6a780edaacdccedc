package dev.tailbound.files.formats;

import dev.tailbound.files.common.FileFault;
import java.io.IOException;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Gives each attempt of a retried call a row. nginx lists the attempts in each of its columns about upstreams. */
public record AttemptsTable(Table table, List<Integer> listing) implements Table {
    /** The colon stands where a redirect led to another group of servers. */
    private static final Pattern BETWEEN = Pattern.compile(", | : ");

    public static Table of(Table table) {
        Row header = table.header();
        return new AttemptsTable(
                table,
                header.columns(column -> header.trimmed(column).matches("(?i)upstream_(addr|status|\\w+_time)")));
    }

    @Override
    public Row header() {
        return table.header();
    }

    @Override
    public void scan(Predicate<Row> sink) throws IOException {
        table.scan(row -> listing.stream().anyMatch(column -> row.get(column).indexOf(' ') > 0)
                ? attemptsIn(row).stream().allMatch(sink)
                : sink.test(row));
    }

    @Override
    public char delimiter() {
        return table.delimiter();
    }

    @Override
    public boolean isDelimited() {
        return table.isDelimited();
    }

    private List<Row> attemptsIn(Row row) {
        List<String[]> lists = listing.stream()
                .map(column -> BETWEEN.split(row.trimmed(column), -1))
                .toList();
        if (lists.stream().anyMatch(list -> list.length != lists.get(0).length)) {
            throw FileFault.atLine(
                    row.line(),
                    "the columns about upstreams list different numbers of attempts. Mend or remove the row");
        }
        return IntStream.range(0, lists.get(0).length)
                .mapToObj(attempt -> {
                    String[] cells = row.cells().clone();
                    IntStream.range(0, listing.size()).forEach(at -> cells[listing.get(at)] = lists.get(at)[attempt]);
                    return new Row(row.line(), cells, row.numbers());
                })
                .toList();
    }
}
