package dev.tailbound.files.formats;

import dev.tailbound.files.common.FileFault;
import dev.tailbound.files.common.Options;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVException;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

record CsvTable(TextFile file, Row header, char delimiter) implements Table {
    private static final List<Character> DELIMITERS = List.of(',', ';', '\t', '|');
    private static final int PLAIN_BLOCK = 1 << 13;

    static CsvTable of(TextFile file, List<String> firstLines, Options options) {
        HeaderSearch.Found found = HeaderSearch.find(
                DELIMITERS.stream()
                        .map(delimiter -> IntStream.range(0, firstLines.size())
                                .mapToObj(index -> new Row(index + 1L, cells(firstLines.get(index), delimiter)))
                                .toList())
                        .toList(),
                options);
        return new CsvTable(file, found.header(), DELIMITERS.get(found.candidate()));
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
            for (String block = takePlainLines(text); !block.isEmpty(); block = takePlainLines(text)) {
                String lines = block.indexOf('\r') < 0
                        ? block
                        : block.replace("\r\n", "\n").replace('\r', '\n');
                for (int start = 0, end = lines.indexOf('\n');
                        end >= 0;
                        start = end + 1, end = lines.indexOf('\n', start)) {
                    if (!sink.test(new Row(line++, plainCells(lines, start, end)))) {
                        return;
                    }
                }
            }
            long firstParsed = line;
            RowLengthLimiter limit = new RowLengthLimiter(text);
            limit.startRow(line);
            CSVParser parser = CSVParser.parse(limit, format(delimiter));
            for (CSVRecord row : parser) {
                if (!sink.test(new Row(line, row.values()))) {
                    return;
                }
                line = firstParsed + parser.getCurrentLineNumber();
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

    /** Reads the next whole lines, or "" if a quote is near. Splitting them is three times as fast as the parser. */
    private static String takePlainLines(BufferedReader text) throws IOException {
        char[] block = new char[PLAIN_BLOCK];
        text.mark(PLAIN_BLOCK);
        String ahead = new String(block, 0, Math.max(0, text.read(block)));
        String lines = ahead.indexOf('"') >= 0 ? "" : ahead.substring(0, ahead.lastIndexOf('\n') + 1);
        text.reset();
        text.skip(lines.length());
        return lines;
    }

    private String[] plainCells(String lines, int start, int end) {
        String[] cells = new String[header.cells().length];
        int count = 0;
        for (int from = start, at = start; at <= end; at++) {
            if (at == end || lines.charAt(at) == delimiter) {
                cells = count < cells.length ? cells : Arrays.copyOf(cells, 2 * count + 1);
                cells[count++] = lines.substring(from, at).strip();
                from = at + 1;
            }
        }
        return count == cells.length ? cells : Arrays.copyOf(cells, count);
    }

    private static CSVFormat format(char delimiter) {
        return CSVFormat.RFC4180
                .builder()
                .setDelimiter(delimiter)
                .setIgnoreSurroundingSpaces(true)
                .get();
    }

    /** Returns no cells if the line is not valid CSV with this delimiter. */
    private static String[] cells(String text, char delimiter) {
        try (CSVParser parser = CSVParser.parse(text, format(delimiter))) {
            return parser.stream().findFirst().map(CSVRecord::values).orElse(new String[0]);
        } catch (IOException | UncheckedIOException notCsv) {
            return new String[0];
        }
    }
}
