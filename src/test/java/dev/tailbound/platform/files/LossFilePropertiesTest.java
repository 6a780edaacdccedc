package dev.tailbound.platform.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.NumberFormat;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Assume;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.csv.CSVFormat;

class LossFilePropertiesTest {
    private record Row(String arm, double loss) {}

    @Provide
    Arbitrary<List<Row>> rows() {
        Arbitrary<String> arms =
                Arbitraries.strings().withChars("ab é€,;\t|\"'").ofMaxLength(6).map(name -> "x" + name);
        return Combinators.combine(
                        arms, Arbitraries.doubles().between(-1e7, 1e7).ofScale(3))
                .as(Row::new)
                .list()
                .ofMaxSize(8);
    }

    @Provide
    Arbitrary<String> dialects() {
        return Arbitraries.of(",.", ";.", ";,", "\t.", "\t,", ",,");
    }

    @Provide
    Arbitrary<String> noise() {
        return Arbitraries.strings().withChars("a01.,;\t\"\n\r e-\0").ofMaxLength(40);
    }

    @Property(seed = "1", tries = 500)
    void anyDialectIsReadRightOrCalledAmbiguous(
            @ForAll("rows") List<Row> rows,
            @ForAll("dialects") String dialect,
            @ForAll boolean grouped,
            @ForAll @IntRange(max = 2) int encoding)
            throws IOException {
        StringBuilder text = new StringBuilder();
        CSVFormat format =
                CSVFormat.EXCEL.builder().setDelimiter(dialect.charAt(0)).get();
        NumberFormat numbers = NumberFormat.getInstance(dialect.endsWith(",") ? Locale.GERMANY : Locale.US);
        numbers.setGroupingUsed(grouped);
        format.printRecord(text, "Loss", "Arm");
        for (Row row : rows) {
            format.printRecord(text, numbers.format(row.loss()), row.arm());
        }
        // The one case that no reader can tell: a lone 1.234 among commas is taken to have a decimal point.
        Assume.that(!(dialect.equals(",,") && grouped));

        try {
            assertThat(read(text.toString()
                            .getBytes(Charset.forName(
                                    List.of("UTF-8", "UTF-16", "windows-1252").get(encoding)))))
                    .isEqualTo(rows);
        } catch (FileFault fault) {
            assertThat(fault).hasMessageContaining("ambiguous");
        }
    }

    @Property(seed = "2", tries = 1000)
    void noiseGivesRowsOrAFaultWithALine(@ForAll("noise") String noise) throws IOException {
        try {
            assertThat(read(("arm,loss\n" + noise).getBytes(UTF_8)))
                    .allMatch(row -> Double.isFinite(row.loss()) && !row.arm().isBlank());
        } catch (FileFault fault) {
            assertThat(fault).hasMessageStartingWith("On line ");
        }
    }

    private static List<Row> read(byte[] bytes) throws IOException {
        Path file = Files.write(Files.createTempFile("losses", ".csv"), bytes);
        try {
            List<Row> rows = new ArrayList<>();
            LossFile.open(new Source(file, Long.MAX_VALUE), Options.ofQuery(option -> null), List.of(), name -> true)
                    .read(row -> rows.add(new Row(row.arm(), row.values()[0])));
            return rows;
        } finally {
            Files.delete(file);
        }
    }
}
