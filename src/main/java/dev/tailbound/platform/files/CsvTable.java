package dev.tailbound.platform.files;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

record CsvTable(TextFile file, Row header, char delimiter) implements Table {
    private static final List<Character> DELIMITERS = List.of(',', ';', '\t', '|');

    static CsvTable of(TextFile file, List<String> firstLines, Options options) {
        HeaderSearch.Found found = HeaderSearch.find(
                DELIMITERS.stream()
                        .map(delimiter -> IntStream.range(0, firstLines.size())
                                .mapToObj(index -> new Row(index + 1L, cells(firstLines.get(index), delimiter)))
                                .toList())
                        .toList(),
                options);
        return new CsvTable(file, found.header(), DELIMITERS.get(found.split()));
    }

    @Override
    public boolean isDelimited() {
        return true;
    }

    @Override
    public void scan(Predicate<Row> sink) throws IOException {
        long line = header.line() + 1;
        try (BufferedReader text = file.open()) {
            for (long passed = 0; passed < header.line(); passed++) {
                text.readLine();
            }
            RowLimit limit = new RowLimit(text);
            limit.startRow(line);
            CSVParser parser = CSVParser.parse(limit, format(delimiter));
            for (CSVRecord row : parser) {
                if (!sink.test(new Row(line, row.values()))) {
                    return;
                }
                line = header.line() + parser.getCurrentLineNumber() + 1;
                limit.startRow(line);
            }
        } catch (UncheckedIOException e) {
            if (e.getCause() instanceof CSVException) {
                throw FileFault.atLine(
                        line,
                        "a quoted cell is not closed, or has text after its closing quote. Double any quote inside a cell");
            }
            throw e.getCause();
        }
    }

    private static CSVFormat format(char delimiter) {
        return CSVFormat.RFC4180
                .builder()
                .setDelimiter(delimiter)
                .setIgnoreSurroundingSpaces(true)
                .get();
    }

    /** No cells for a line that is not CSV with this delimiter. */
    private static String[] cells(String text, char delimiter) {
        try (CSVParser parser = CSVParser.parse(text, format(delimiter))) {
            return parser.stream().findFirst().map(CSVRecord::values).orElse(new String[0]);
        } catch (IOException | UncheckedIOException notCsv) {
            return new String[0];
        }
    }
}
