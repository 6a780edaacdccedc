package dev.tailbound.platform.files;

import dev.tailbound.platform.text.UserText;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/**
 * The row that names the columns, which also tells the delimiter.
 *
 * @param width the cells up to the last named one
 * @param size all cells, with any empty ones at the end
 */
record Header(long line, char delimiter, int armColumn, int lossColumn, int width, int size) {
    private static final int LINES_SEARCHED = 100;
    private static final List<Character> DELIMITERS = List.of(',', ';', '\t', '|');

    static Header find(TextFile file) throws IOException {
        List<String> above = new ArrayList<>();
        try (BufferedReader lines = new BufferedReader(new RowLimit(file.open()))) {
            for (String text = lines.readLine();
                    text != null && above.size() < LINES_SEARCHED;
                    text = lines.readLine()) {
                for (char delimiter : DELIMITERS) {
                    Header header = of(above.size() + 1L, delimiter, cells(text, delimiter));
                    if (header != null) {
                        header.refuseDataIn(above);
                        return header;
                    }
                }
                above.add(text);
            }
        }
        throw above.stream()
                .filter(text -> !text.isBlank())
                .findFirst()
                .map(
                        first -> FileFault.atLine(
                                above.indexOf(first) + 1L,
                                "the file starts with " + UserText.quoted(first)
                                        + ", and no header names the columns arm and loss. Add the line arm,loss above the rows"))
                .orElse(new FileFault("The file is empty. It needs a header that names the columns arm and loss."));
    }

    static CSVFormat format(char delimiter) {
        return CSVFormat.RFC4180
                .builder()
                .setDelimiter(delimiter)
                .setIgnoreSurroundingSpaces(true)
                .get();
    }

    private static @Nullable Header of(long line, char delimiter, List<String> cells) {
        List<String> names = cells.stream()
                .map(cell -> Cells.trimmed(cell).toLowerCase(Locale.ROOT))
                .toList();
        if (!names.contains("arm") || !names.contains("loss")) {
            return null;
        }
        for (String name : List.of("arm", "loss")) {
            if (Collections.frequency(names, name) > 1) {
                throw FileFault.atLine(line, "two columns are named " + name + ". Rename or remove one");
            }
        }
        int width = names.size();
        while (names.get(width - 1).isEmpty()) {
            width--;
        }
        return new Header(line, delimiter, names.indexOf("arm"), names.indexOf("loss"), width, names.size());
    }

    /** What stands above the header is taken for a title, unless it reads like a row. */
    private void refuseDataIn(List<String> above) {
        for (int i = 0; i < above.size(); i++) {
            List<String> cells = cells(above.get(i), delimiter);
            if (cells.size() > Math.max(armColumn, lossColumn) && Numeral.parse(cells.get(lossColumn)) != null) {
                throw FileFault.atLine(
                        i + 1L,
                        "a row with a loss stands above the header on line " + line
                                + ". Move it below the header, or remove it");
            }
        }
    }

    /** No cells for a line that is not CSV with this delimiter. */
    private static List<String> cells(String text, char delimiter) {
        try (CSVParser parser = CSVParser.parse(text, format(delimiter))) {
            return parser.stream().findFirst().map(CSVRecord::toList).orElse(List.of());
        } catch (IOException | UncheckedIOException notCsv) {
            return List.of();
        }
    }
}
