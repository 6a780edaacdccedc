package dev.tailbound.files;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/** Tells a file's format by what it holds. */
final class Formats {
    private static final int MOST_LEADING_CHARACTERS = 2 << 20;

    private Formats() {}

    static boolean isWorkbook(Source source) throws IOException {
        String start = HexFormat.of().formatHex(source.head());
        if (start.startsWith("d0cf11e0")) {
            throw new FileFault(
                    "The file is an old .xls workbook, or one with a password. Save it as .xlsx without one, or as CSV.");
        }
        if (start.startsWith("1f8b")) {
            throw new FileFault("The file is gzipped twice. Unpack it once.");
        }
        return start.startsWith("504b0304");
    }

    static Table ofText(TextFile file, Options options) throws IOException {
        List<String> firstLines = new ArrayList<>();
        file.lines((line, text) -> firstLines.add(text)
                && line <= HeaderSearch.ROWS
                && firstLines.stream().mapToInt(String::length).sum() < MOST_LEADING_CHARACTERS);
        if (JsonLinesTable.startsLikeIt(firstLines)) {
            return new JsonLinesTable(file);
        }
        return AlignedTable.of(file, firstLines).orElseGet(() -> CsvTable.of(file, firstLines, options));
    }
}
