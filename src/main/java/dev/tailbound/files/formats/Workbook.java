package dev.tailbound.files.formats;

import static java.util.Objects.requireNonNullElse;

import dev.tailbound.files.cells.Cells;
import java.net.URI;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.stream.XMLStreamException;

/** An .xlsx workbook's sheets, as rows of text. */
final class Workbook {
    private static final int MOST_COLUMNS = 16_384;
    private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");

    private final Source source;
    private final List<Sheet> sheets = new ArrayList<>();
    private final WorkbookStyles styles = new WorkbookStyles();

    /** The shared strings are concatenated, which takes a fraction of the memory of a list. */
    private final StringBuilder strings = new StringBuilder();

    private final int[] stringEnds;

    private LocalDateTime dayZero = LocalDateTime.of(1899, 12, 30, 0, 0);

    /** Libraries that cannot calculate set this flag, and save each formula's result as 0. */
    private boolean recalculatesOnLoad;

    private boolean hasSavedResults;

    record Sheet(String name, String part, boolean isHidden) {}

    private record Link(String id, String type, String part) {}

    Workbook(Source source) {
        this.source = source;
        String main = parts(linksOf(""), "officeDocument").findFirst().orElseThrow(WorkbookPart::damaged);
        List<Link> links = linksOf(main);
        readInMemory(main, "the workbook's list of sheets", part -> readSheets(part, links));
        parts(links, "styles").forEach(name -> readInMemory(name, "the workbook's table of styles", styles::read));
        IntStream.Builder ends = IntStream.builder();
        parts(links, "sharedStrings")
                .forEach(name -> readInMemory(name, "the workbook's table of shared strings", part -> {
                    while (part.nextWithin(0)) {
                        if (part.is("si")) {
                            ends.add(strings.append(unescaped(part.richText())).length());
                        }
                    }
                }));
        stringEnds = ends.build().toArray();
    }

    List<Sheet> sheets() {
        return sheets;
    }

    /** The sheet's row numbers serve as line numbers. */
    void scan(Sheet sheet, Predicate<Row> sink) {
        WorkbookPart.read(source, sheet.part(), "the workbook's sheet", source.limit(), part -> {
            while (part.nextWithin(0) && !part.is("sheetData")) {
                part.startRow();
            }
            long line = 0;
            for (int data = part.depth(); data > 0 && part.nextWithin(data); ) {
                part.startRow();
                line = Math.max(line + 1, part.attribute("r").isEmpty() ? 0 : Integer.parseInt(part.attribute("r")));
                if (!sink.test(row(part, line))) {
                    return;
                }
            }
        });
    }

    private Row row(WorkbookPart part, long line) throws XMLStreamException {
        List<String> cells = new ArrayList<>();
        BitSet numbers = new BitSet();
        for (int row = part.depth(); part.nextWithin(row); ) {
            if (part.is("c")) {
                int column = part.attribute("r").isEmpty() ? cells.size() : columnOf(part.attribute("r"));
                if (column < 0 || column >= MOST_COLUMNS) {
                    throw WorkbookPart.damaged();
                }
                while (cells.size() <= column) {
                    cells.add("");
                }
                cells.set(column, cell(part, () -> numbers.set(column)));
            }
        }
        return new Row(line, cells.toArray(String[]::new), numbers);
    }

    private String cell(WorkbookPart part, Runnable markAsNumber) throws XMLStreamException {
        String type = part.attribute("t");
        String style = part.attribute("s");
        String value = "";
        boolean isFormula = false;
        for (int cell = part.depth(); part.nextWithin(cell); ) {
            isFormula |= part.is("f");
            value = part.is("v") ? part.text() : part.is("is") ? part.richText() : value;
        }
        if (isFormula
                && (value.isEmpty()
                        ? !type.equals("str")
                        : recalculatesOnLoad && !hasSavedResults && value.equals("0"))) {
            return Cells.UNSAVED_FORMULA;
        }
        hasSavedResults |= isFormula && !value.isEmpty() && !value.equals("0");
        return value.isEmpty()
                ? ""
                : switch (type) {
                    case "s" -> sharedString(Integer.parseInt(value.strip()));
                    case "b" -> String.valueOf(value.equals("1") || value.equals("true"));
                    case "", "n" -> {
                        String time = styles.asTime(value, style, dayZero);
                        if (time == null) {
                            markAsNumber.run();
                        }
                        yield requireNonNullElse(time, value);
                    }
                    default -> unescaped(value);
                };
    }

    private String sharedString(int index) {
        return strings.substring(index == 0 ? 0 : stringEnds[index - 1], stringEnds[index]);
    }

    /** Returns the column, counted from 0, of a reference such as AB12. */
    private static int columnOf(String reference) {
        int column = 0;
        for (int at = 0; at < Math.min(4, reference.length()) && Character.isLetter(reference.charAt(at)); at++) {
            column = 26 * column + reference.charAt(at) - 'A' + 1;
        }
        return column - 1;
    }

    private static String unescaped(String text) {
        return !text.contains("_x")
                ? text
                : ESCAPE.matcher(text)
                        .replaceAll(code ->
                                Matcher.quoteReplacement(Character.toString(Integer.parseInt(code.group(1), 16))));
    }

    private void readSheets(WorkbookPart part, List<Link> links) throws XMLStreamException {
        Map<String, String> worksheets = links.stream()
                .filter(link -> link.type().equals("worksheet"))
                .collect(Collectors.toMap(Link::id, Link::part));
        while (part.nextWithin(0)) {
            String sheet = part.is("sheet") ? worksheets.get(part.attribute("id")) : null;
            if (sheet != null) {
                sheets.add(new Sheet(
                        unescaped(part.attribute("name")),
                        sheet,
                        part.attribute("state").matches("hidden|veryHidden")));
            }
            dayZero = part.attribute("date1904").matches("1|true") ? LocalDateTime.of(1904, 1, 1, 0, 0) : dayZero;
            recalculatesOnLoad |= part.attribute("fullCalcOnLoad").matches("1|true");
        }
    }

    private List<Link> linksOf(String name) {
        String folder = name.substring(0, name.lastIndexOf('/') + 1);
        List<Link> links = new ArrayList<>();
        readInMemory(
                folder + "_rels/" + name.substring(folder.length()) + ".rels", "the workbook's list of parts", part -> {
                    while (part.nextWithin(0)) {
                        if (part.is("Relationship")
                                && !part.attribute("TargetMode").equals("External")) {
                            String type = part.attribute("Type");
                            String target = URI.create("/" + folder)
                                    .resolve(part.attribute("Target")
                                            .replace(" ", "%20")
                                            .replace('\\', '/'))
                                    .getPath();
                            links.add(new Link(
                                    part.attribute("Id"),
                                    type.substring(type.lastIndexOf('/') + 1),
                                    target.substring(1)));
                        }
                    }
                });
        return links;
    }

    private static Stream<String> parts(List<Link> links, String type) {
        return links.stream()
                .filter(link -> link.type().equals(type))
                .map(Link::part)
                .limit(1);
    }

    private void readInMemory(String name, String what, WorkbookPart.Reader reader) {
        WorkbookPart.read(source, name, what, WorkbookPart.MOST_KEPT_BYTES, reader);
    }
}
