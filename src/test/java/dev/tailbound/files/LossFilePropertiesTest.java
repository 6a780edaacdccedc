package dev.tailbound.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.files.cells.ParsedNumber;
import dev.tailbound.files.common.FileFault;
import dev.tailbound.files.common.Options;
import dev.tailbound.files.formats.Source;
import dev.tailbound.support.FileFormat;
import dev.tailbound.support.Workbooks;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.NumberFormat;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.UnaryOperator;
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
    private record Call(String arm, double loss) {}

    @Provide
    Arbitrary<List<Call>> rows() {
        Arbitrary<String> arms =
                Arbitraries.strings().withChars("ab é€,;\t|\"'").ofMaxLength(6).map(name -> "x" + name);
        return Combinators.combine(
                        arms, Arbitraries.doubles().between(-1e7, 1e7).ofScale(3))
                .as(Call::new)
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
            @ForAll("rows") List<Call> rows,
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
        for (Call row : rows) {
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

    @Property(seed = "3", tries = 300)
    void everyFormatReadsBackWhatWasWritten(
            @ForAll("rows") List<Call> rows, @ForAll FileFormat format, @ForAll boolean usualNames) throws IOException {
        Assume.that(!rows.isEmpty());
        List<Call> tidy = rows.stream()
                .map(row -> new Call(row.arm().replace('\t', '_') + "y", row.loss()))
                .toList();

        assertThat(read(format.write(
                        usualNames ? List.of("loss", "arm") : List.of("latency (ms)", "provider"),
                        tidy.stream()
                                .map(row -> List.<Object>of(row.loss(), row.arm()))
                                .toList())))
                .isEqualTo(tidy);
    }

    @Property(seed = "4", tries = 1500)
    void aDamagedFileInAnyFormatGivesRowsOrAFault(@ForAll FileFormat format, @ForAll long seed) throws IOException {
        Random random = new Random(seed);
        byte[] file = format.write(
                List.of("time", "arm", "loss"),
                List.of(List.of("2026-01-02", "a", 1.5), List.of("2026-01-01", "b", 200)));
        UnaryOperator<byte[]> damage = bytes -> {
            random.ints(1 + random.nextInt(4), 0, bytes.length)
                    .forEach(at -> bytes[at] =
                            random.nextBoolean() ? (byte) random.nextInt() : bytes[random.nextInt(bytes.length)]);
            return random.nextInt(4) == 0 ? Arrays.copyOf(bytes, random.nextInt(bytes.length)) : bytes;
        };
        boolean inside = format == FileFormat.WORKBOOK && random.nextBoolean();
        byte[] damaged = inside
                ? Workbooks.edited(
                        file,
                        List.of("sheet1", "sharedStrings", "workbook").get(random.nextInt(3)),
                        text -> new String(damage.apply(text.getBytes(UTF_8)), UTF_8))
                : damage.apply(file);
        try {
            assertThat(read(damaged)).allMatch(row -> Double.isFinite(row.loss()));
        } catch (FileFault fault) {
            assertThat(fault.getMessage()).endsWith(".");
        }
    }

    /** The quick way for plain digits must agree with the patterns, which a plus sign forces. */
    @Property(seed = "5", tries = 1000)
    void plainNumbersAreReadAsAnyOther(
            @ForAll @IntRange(max = 20_000) int whole, @ForAll @IntRange(max = 20_000) int fraction) {
        String plain = whole % (fraction + 1) + "." + fraction % (whole + 1);

        assertThat(ParsedNumber.parse(plain)).isEqualTo(ParsedNumber.parse("+" + plain));
    }

    private static List<Call> read(byte[] bytes) throws IOException {
        Path file = Files.write(Files.createTempFile("losses", ".csv"), bytes);
        try {
            List<Call> rows = new ArrayList<>();
            LossFile.open(
                            new Source(file, Long.MAX_VALUE),
                            Options.ofQuery(option -> List.of()),
                            new ReadContext(List.of(), name -> name.startsWith("x"), null))
                    .read(row -> rows.add(new Call(row.arm(), row.values()[0])));
            return rows;
        } finally {
            Files.delete(file);
        }
    }
}
