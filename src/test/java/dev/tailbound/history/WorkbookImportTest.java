package dev.tailbound.history;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.support.Workbooks;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.dhatim.fastexcel.VisibilityState;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class WorkbookImportTest {
    private static byte[] workbook(Consumer<Workbook> content) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (Workbook workbook = new Workbook(bytes, "test", "1.0")) {
            content.accept(workbook);
        }
        return bytes.toByteArray();
    }

    /** It has a header, and the arm of one row. */
    private static Worksheet sheet(Workbook workbook, String name) {
        Worksheet sheet = workbook.newWorksheet(name);
        sheet.value(0, 0, "arm");
        sheet.value(0, 1, "loss");
        sheet.value(1, 0, "a");
        return sheet;
    }

    private static Preview withRow(String cells) throws IOException {
        return Preview.of(Workbooks.edited(
                Workbooks.of(Stream.of(List.of("arm", "loss", "other"))),
                "sheet1",
                text -> text.replace("</sheetData>", "<row>" + cells + "</row></sheetData>")));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        [h]:mm:ss           | 43200000
        mm:ss.000           | 43200000
        h:mm AM/PM          | 43200000
        0.00 "days"         | 0.5
        [Red]#,##0.0\\ \\m\\s | 0.5
        General             | 0.5
        """)
    void theStyleTellsALengthOfTimeFromANumber(String format, double loss) throws IOException {
        assertThat(Preview.of(workbook(workbook -> {
                            Worksheet sheet = sheet(workbook, "Calls");
                            sheet.value(1, 1, 0.5);
                            sheet.style(1, 1)
                                    .format(format.replace("\"", "&quot;"))
                                    .set();
                        }))
                        .means(""))
                .containsExactly(loss);
    }

    @Test
    void aLengthOfTimeFromPandasIsNotReadAsDays() throws IOException {
        assertThat(Preview.of(workbook(workbook -> {
                            Worksheet sheet = sheet(workbook, "Calls");
                            sheet.value(1, 1, 1.5 / 86_400);
                            sheet.style(1, 1).format("0").set();
                        }))
                        .means(""))
                .containsExactly(1500.0);
    }

    @Test
    void datesAreTimesAndNeverLosses() throws IOException {
        Preview preview = Preview.of(workbook(workbook -> {
            Worksheet sheet = sheet(workbook, "Calls");
            sheet.value(0, 2, "end");
            sheet.value(1, 1, 46_000.5);
            sheet.value(1, 2, 46_000.5 + 1.25 / 86_400);
            sheet.range(1, 1, 1, 2).style().format("yyyy-mm-dd h:mm:ss").set();
        }));
        assertThat(preview.refusal("")).contains("2025-12-09T12:00", "not a number");
        assertThat(preview.means("startColumn=loss&endColumn=end")).containsExactly(1250.0);
    }

    @Test
    void aHiddenSheetIsReadOnlyIfItIsNamed() throws IOException {
        Preview preview = Preview.of(workbook(workbook -> {
            Worksheet old = sheet(workbook, "Old");
            old.value(1, 1, 1);
            old.setVisibilityState(VisibilityState.HIDDEN);
            sheet(workbook, "New").value(1, 1, 2);
        }));
        assertThat(preview.means("")).containsExactly(2.0);
        assertThat(preview.means("sheet=Old")).containsExactly(1.0);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "<c t='inlineStr'><is><r><t>a</t></r><rPh><t>エー</t></rPh></is></c><c><v>7</v></c><c t='d'><v>2026-03-01T10:00:00</v></c>",
                "<c t='str'><f>\"a\"</f><v>_x0061_</v></c><c><f>3+4</f><v>7</v></c><c><f>NOW()</f></c>"
            })
    void everyKindOfCellIsRead(String cells) throws IOException {
        assertThat(withRow(cells).means("")).containsExactly(7.0);
    }

    @Test
    void aFormulaWithoutItsValueIsRefused() throws IOException {
        String arm = "<c t='str'><v>a</v></c>";
        assertThat(withRow(arm + "<c><f>3+4</f><v/></c>").refusal("emptyLoss=1"))
                .contains("line 2", "no saved values");
        byte[] zero = withRow(arm + "<c><f>3+4</f><v>0</v></c>").file();
        assertThat(Preview.of(zero).means("")).containsExactly(0.0);
        assertThat(Preview.of(Workbooks.edited(
                                zero,
                                "xl/workbook.xml",
                                text -> text.replace("</workbook>", "<calcPr fullCalcOnLoad='1'/></workbook>")))
                        .refusal(""))
                .contains("no saved values");
    }

    @Test
    void whatIsNeverReadHasNoLimit() throws IOException {
        String points = "<pt><v>1</v></pt>".repeat(1_500_000);
        byte[] plain = Workbooks.of(Stream.of(List.of("arm", "loss"), List.of("a", 7)));
        byte[] large = Workbooks.edited(
                Workbooks.edited(plain, "docProps/app", text -> "<chart>" + points + "</chart>"),
                "sheet1",
                text -> text.replace("</sheetData>", "</sheetData>" + points));
        assertThat(Preview.of(large).means("")).containsExactly(7.0);
    }
}
