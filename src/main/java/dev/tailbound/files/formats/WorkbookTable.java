package dev.tailbound.files.formats;

import static java.util.Objects.requireNonNullElse;

import dev.tailbound.files.cells.Cells;
import dev.tailbound.files.common.FileFault;
import dev.tailbound.files.common.Option;
import dev.tailbound.files.common.Options;
import dev.tailbound.files.common.Warnings;
import dev.tailbound.platform.text.UserText;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;

public record WorkbookTable(Workbook workbook, Workbook.Sheet sheet, Row header) implements Table {
    private static final int MOST_SHEETS_TRIED = 100;

    /** Reads the sheet that the options name, or else the first sheet with a header. Hidden sheets are tried last. */
    public static WorkbookTable of(Source source, Options options, Warnings warnings) {
        Workbook workbook = new Workbook(source);
        List<Workbook.Sheet> sheets = workbook.sheets().stream()
                .sorted(Comparator.comparing(Workbook.Sheet::isHidden))
                .toList();
        List<String> names = sheets.stream().map(Workbook.Sheet::name).toList();
        String chosen = options.get(Option.SHEET);
        FileFault first = null;
        for (Workbook.Sheet sheet : sheets.stream()
                .filter(each -> chosen == null || Cells.isSameName(each.name(), chosen))
                .limit(MOST_SHEETS_TRIED)
                .toList()) {
            List<Row> rows = new ArrayList<>();
            workbook.scan(sheet, row -> rows.add(row) && rows.size() < HeaderSearch.ROWS_SEARCHED);
            try {
                Row header = HeaderSearch.find(List.of(rows), options).header();
                List<String> others = names.stream()
                        .filter(name -> !name.equals(sheet.name()))
                        .toList();
                if (chosen == null && !others.isEmpty()) {
                    warnings.add("Only the " + (sheet.isHidden() ? "hidden sheet " : "sheet ")
                            + UserText.quoted(sheet.name()) + " was read, and not " + UserText.quotedList(others, 10)
                            + ". For another, add " + options.advice(Option.SHEET, others.get(0)));
                }
                return new WorkbookTable(workbook, sheet, header);
            } catch (FileFault noHeader) {
                first = requireNonNullElse(first, noHeader);
            }
        }
        throw requireNonNullElse(
                first, new FileFault("The workbook has no such sheet. It has " + UserText.quotedList(names, 20) + "."));
    }

    @Override
    public void scan(Predicate<Row> sink) {
        workbook.scan(sheet, row -> row.line() <= header.line() || sink.test(row));
    }
}
