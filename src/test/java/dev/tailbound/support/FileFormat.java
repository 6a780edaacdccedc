package dev.tailbound.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;

/** Writes rows of text and numbers, the first of which is the header, as each kind of program would. */
public enum FileFormat {
    CSV,
    JSON_LINES,
    JSON_ARRAY,
    PSQL,
    WORKBOOK,
    GZIPPED_CSV;

    public byte[] write(List<String> header, List<List<Object>> rows) {
        Stream<List<?>> all = Stream.concat(Stream.of(header), rows.stream());
        return switch (this) {
            case CSV -> lines(all.map(row -> CSVFormat.EXCEL.format(row.toArray())));
            case JSON_LINES -> lines(objects(header, rows));
            case JSON_ARRAY ->
                objects(header, rows).collect(Collectors.joining(",", "[", "]")).getBytes(UTF_8);
            case PSQL ->
                lines(Stream.of(
                                Stream.of(
                                        aligned(header),
                                        String.join("+", Collections.nCopies(header.size(), "-".repeat(26)))),
                                rows.stream().map(FileFormat::aligned),
                                Stream.of("(" + rows.size() + " rows)"))
                        .flatMap(part -> part));
            case WORKBOOK -> Workbooks.of(all);
            case GZIPPED_CSV -> Workbooks.gzipped(CSV.write(header, rows));
        };
    }

    private static Stream<String> objects(List<String> header, List<List<Object>> rows) {
        return rows.stream()
                .map(row -> Api.JSON.writeValueAsString(
                        IntStream.range(0, row.size()).boxed().collect(Collectors.toMap(header::get, row::get))));
    }

    private static String aligned(List<?> row) {
        return row.stream().map(cell -> " %-24s ".formatted(cell)).collect(Collectors.joining("|"));
    }

    private static byte[] lines(Stream<String> lines) {
        return lines.collect(Collectors.joining("\n", "", "\n")).getBytes(UTF_8);
    }
}
