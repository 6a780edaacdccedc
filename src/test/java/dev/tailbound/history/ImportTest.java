package dev.tailbound.history;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tailbound.support.RealLosses;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Trial;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ImportTest {
    private static final String CLEAN = "arm,loss\nZürich,1.5\nb c,-2\nZürich,1234.25\n";

    private final Trial trial = TestService.shared().api().create("'arms': ['Zürich', 'b c'], 'tau': 1000");

    static Stream<Arguments> savedInManyWays() {
        return Stream.concat(
                Stream.of("UTF-8", "windows-1252", "UTF-16", "UTF-16LE", "UTF-16BE", "x-UTF-16LE-BOM", "X-UTF-32LE-BOM")
                        .map(charset -> Arguments.of(CLEAN, charset)),
                Stream.of(
                                "\uFEFF" + CLEAN,
                                CLEAN.replace("\n", "\r\n"),
                                CLEAN.replace("\n", "\r"),
                                CLEAN.strip(),
                                CLEAN.replace(',', '\t'),
                                CLEAN.replace(',', ';').replace('.', ','),
                                "sep=;\n" + CLEAN.replace(',', ';'),
                                CLEAN.replace("ü", "u\u0308"),
                                "Losses, last month\n\n" + CLEAN.replace("\n", "\n,\n \n"),
                                "Loss ;note; ARM\n 1,5 ;\"two\nlines; \"\"quoted\"\"\"; Zürich \n−2;;\u00A0b c\n1.234,25;;\"Zürich\";;\n",
                                ",arm,loss\n0,Zürich,+15e-1\n1,b c,-2.\n2,Zürich,\"1,234.25\"\n",
                                "arm;loss\nZürich;1,500\nb c;-2\nZürich;1\u202F234,25\n")
                        .map(text -> Arguments.of(text, "UTF-8")));
    }

    /** Rows are parsed on one thread and checked against the range on another. */
    @ParameterizedTest
    @ValueSource(ints = {1, 3000, 30_000})
    void aLongFileIsRefusedForItsFirstFault(int rowsBetween) {
        Trial ranged = trial.api().create("'arms': ['a'], 'tau': 5, 'lossRange': {'min': 0, 'max': 10}");
        String file = "arm,loss\n" + "a,1\n".repeat(20_000) + "a,11\n" + "a,1\n".repeat(rowsBetween) + "a,slow\n";

        assertThat(ranged.importCsv(file).expect(400).path("detail").asString()).contains("line 20002", "range");
        assertThat(ranged.status().path("imported").asInt()).isZero();
    }

    @ParameterizedTest
    @MethodSource("savedInManyWays")
    void givesTheCleanFilesResult(String text, String charset) {
        assertThat(trial.importCsv("", text.getBytes(Charset.forName(charset)))
                        .expect(200)
                        .toString())
                .isEqualTo("{\"imported\":3,\"skipped\":0,\"warnings\":[]}");

        assertThat(trial.status().path("arms").valueStream().map(arm -> arm.path("imported") + " " + arm.path("mean")))
                .containsExactly("2 617.875", "1 -2.0");
        assertThat(Stream.of("decisions", "losses")
                        .map(count -> trial.status().path(count).asInt()))
                .containsOnly(0);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            arm,loss/b c,1/b c,1,5          | line 3 | more cells
            arm,loss,/b c,1,5               | line 2 | more cells
            arm,loss,note/b c,1/b c,1,5,x   | line 3 | more cells
            arm,loss,note/b c,1,234,        | line 2 | more cells
            arm,loss,note,/b c,1,,/b c,1,5,,| line 3 | more cells
            arm;loss/b c;1.234              | line 2 | ambiguous
            arm,loss/b c,"1,234"            | line 2 | ambiguous
            arm;loss/b c;1,5/b c;1.234      | line 3 | ambiguous
            arm;loss/b c;1,5/b c;2.5        | line 3 | "1,5" on line 2
            arm,loss/b c,1//b c,12 ms       | line 4 | not a number
            arm,loss/b c,Infinity           | line 2 | not a number
            arm,loss/b c,1 ms/b c,1 kB      | line 3 | same unit as "1 ms"
            arm,loss/b c,1e999              | line 2 | beyond
            title/arm,loss/b c,1/B C,2      | line 4 | Did you mean "b c"
            arm,loss/b c,1/x,1/y,1          | line 3 | no arm "x", "y"
            arm,loss/b c,1/b c,"1, 2"       | line 3 | several attempts
            arm,loss/b c,1/b c              | line 3 | too few cells
            arm,loss/b c,1/"b c,2/b c,3     | line 3 | not closed
            arm,loss,n/b c,1,"x/y"/b c,?    | line 4 | not a number
            who,ms/b c,#DIV!/b c,1          | line 2 | not a number
            arm,loss,loss/b c,1,2           | line 1 | two columns
            b c,1/arm,loss/b c,2            | line 1 | above the header
            b c,1/b c,2                     | line 1 | no header
            """)
    void refusesTheWholeFileAndNamesTheLineAndTheCause(String lines, String line, String cause) {
        assertThat(trial.importCsv(lines.replace('/', '\n')).expectProblem(400, "invalid-request"))
                .contains(line + ",", cause);

        assertThat(trial.status().path("imported").asInt()).isZero();
    }

    @Test
    void aStrayByteInUtf8IsRefusedByItsLine() {
        byte[] file = "arm,loss,note\nZürich,1,\nb c,2,?".getBytes(UTF_8);
        file[file.length - 1] = (byte) 0xE9;

        assertThat(trial.importCsv("", file).expectProblem(400, "invalid-request"))
                .contains("line 3,", "not valid UTF-8");
    }

    @ParameterizedTest
    @CsvSource({"point, 1.234", "comma, 1234"})
    void theCallerCanSettleTheDecimalMark(String mark, double expected) {
        trial.importCsv("?decimal=" + mark, "arm;loss\nb c;1.234".getBytes(UTF_8))
                .expect(200);

        assertThat(trial.armStatus("b c").path("mean").asDouble()).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {}                                                                   | /observations
            {'observations': 1}                                                  | /observations
            {'observations': [], 'more': 1}                                      | /more
            {'observations': [{'arm': 'b c', 'loss': 1}, {'arm': 'z', 'loss': 1}]} | /observations/1/arm
            {'observations': [{'arm': 'b c', 'loss': '1'}]}                      | /observations/0/loss
            """)
    void refusesBadJsonWhole(String body, String pointer) {
        trial.post("/history", body).expectInvalid(pointer);

        assertThat(trial.status().path("imported").asInt()).isZero();
    }

    @Test
    void realFlightsShowADeceiver() throws IOException {
        List<String> lines = Files.readAllLines(RealLosses.file("flights_dca.csv"));
        Trial flights = trial.api()
                .create("'tau': 130, 'arms': "
                        + lines.stream()
                                .skip(1)
                                .map(line -> "'" + line.substring(0, line.indexOf(',')) + "'")
                                .distinct()
                                .toList());

        flights.importCsv(String.join("\n", lines)).expect(200);

        System.out.println(
                "FIGURE " + flights.armStatus("US-LGA") + flights.status().path("feasibility"));
        assertThat(flights.status().path("recommendedArm").asString()).isEqualTo("US-LGA");
        assertThat(flights.armStatus("US-LGA").path("risk").asDouble()).isCloseTo(118.4, withinPercentage(1));
        assertThat(flights.armStatus("9E-JFK").path("class").asString()).isEqualTo("deceiver");
        assertThat(flights.decide().path("reason").asString()).isEqualTo("within-budget");
    }
}
