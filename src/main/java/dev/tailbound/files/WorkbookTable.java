package dev.tailbound.files;

import static java.util.Objects.requireNonNullElse;

import dev.tailbound.platform.text.UserText;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Sheet;

/** One sheet of an .xlsx workbook. A line is a row's number. */
record WorkbookTable(Path path, String sheet, Row header) implements Table {
    /** The sheet that the options name, or else the first that has a header. */
    static WorkbookTable of(Source source, Options options, Warnings warnings) throws IOException {
        WorkbookLimits.check(source);
        List<String> sheets = read(
                source.path(),
                workbook -> workbook.getSheets().map(Sheet::getName).toList());
        String chosen = options.get(Option.SHEET);
        FileFault first = null;
        for (String sheet : sheets.stream()
                .filter(name -> chosen == null || Cells.isNamed(name, chosen))
                .toList()) {
            List<Row> rows = new ArrayList<>();
            scan(source.path(), sheet, row -> rows.add(row) && rows.size() < HeaderSearch.ROWS);
            try {
                Row header = HeaderSearch.find(List.of(rows), options).header();
                List<String> others =
                        sheets.stream().filter(name -> !name.equals(sheet)).toList();
                if (chosen == null && !others.isEmpty()) {
                    warnings.add("Only the sheet " + UserText.quoted(sheet) + " was read, and not "
                            + UserText.quotedList(others, 10) + ". For another, add "
                            + options.advice(Option.SHEET, others.get(0)));
                }
                return new WorkbookTable(source.path(), sheet, header);
            } catch (FileFault noHeader) {
                first = requireNonNullElse(first, noHeader);
            }
        }
        throw requireNonNullElse(
                first,
                new FileFault("The workbook has no such sheet. It has " + UserText.quotedList(sheets, 20) + "."));
    }

    @Override
    public void scan(Predicate<Row> sink) throws IOException {
        scan(path, sheet, row -> row.line() <= header.line() || sink.test(row));
    }

    private static void scan(Path path, String sheet, Predicate<Row> sink) throws IOException {
        read(path, workbook -> {
            try (Stream<org.dhatim.fastexcel.reader.Row> rows =
                    workbook.findSheet(sheet).orElseThrow().openStream()) {
                long line = 0;
                for (Iterator<org.dhatim.fastexcel.reader.Row> each = rows.iterator(); each.hasNext(); ) {
                    org.dhatim.fastexcel.reader.Row row = each.next();
                    line = Math.max(line + 1, row.getRowNum());
                    if (!sink.test(asText(line, row))) {
                        break;
                    }
                }
                return sheet;
            }
        });
    }

    private static Row asText(long line, org.dhatim.fastexcel.reader.Row row) {
        String[] cells = new String[row.getCellCount()];
        BitSet numbers = new BitSet();
        for (int column = 0; column < cells.length; column++) {
            Cell cell = row.getCell(column);
            Object value = cell == null ? null : cell.getValue();
            cells[column] = value == null ? "" : value.toString();
            numbers.set(column, value instanceof Number);
        }
        return new Row(line, cells, numbers);
    }

    private interface Reading<T> {
        T from(ReadableWorkbook workbook) throws IOException;
    }

    /** The library answers a damaged file with whatever exception comes to hand. */
    private static <T> T read(Path path, Reading<T> reading) throws IOException {
        try (ReadableWorkbook workbook = new ReadableWorkbook(path.toFile())) {
            return reading.from(workbook);
        } catch (FileFault fault) {
            throw fault;
        } catch (IOException | RuntimeException e) {
            throw WorkbookLimits.damaged();
        }
    }
}
