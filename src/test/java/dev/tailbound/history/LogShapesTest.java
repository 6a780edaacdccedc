package dev.tailbound.history;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.support.Needs;
import dev.tailbound.support.Reply;
import dev.tailbound.support.Shell;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Tool;
import dev.tailbound.support.Trial;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What logs have beside a column of arms and one of numbers. A slash in a case stands for a line end. */
class LogShapesTest {
    private static final String SPAN = "startColumn=from&endColumn=to";

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        2026-03-01T23:59:59.950Z  | 2026-03-02T01:00:00.200+01:00
        2026-03-01 10:00:00       | 2026-03-01 10:00:00.250
        20260301T100000Z          | 20260301T100000.25Z
        1772359200.123456         | 1772359200.373456
        1772359200000             | 1772359200250
        1772359200000000001       | 1772359200250000001
        01/02/2026 23:59:59.900   | 01/03/2026 00:00:00.150
        10:00:00                  | 10:00:00.25
        """)
    void theLossIsTheTimeFromStartToEnd(String from, String to) {
        Preview preview = Preview.of("who,from,to / a," + from + "," + to);
        assertThat(preview.means(SPAN + "&timeColumn=" + (from.length() == 8 ? "" : "to") + "&dateOrder=mdy"))
                .containsExactly(250.0);
        assertThat(preview.means(SPAN + "&durationUnit=s")).containsExactly(0.25);
        assertThat(preview.refusal("startColumn=to&endColumn=from")).contains("line 2", "before the start");
    }

    @Test
    void aWideFileGivesItsLossesToAnExperimentWithMetrics() {
        Trial trial = TestService.shared().api().create("'arms': ['a', 'b'], 'tau': 9, 'minimize': 'cost'");

        Reply reply = trial.importCsv("?layout=wide", "a,b\n1,2\n3,4".getBytes(UTF_8));

        assertThat(reply.expect(200).path("warnings").toString()).contains("says nothing about", "cost");
        assertThat(trial.armStatus("b").path("mean").asDouble()).isEqualTo(3);
    }

    @Test
    void aCallAboveTheHeaderIsRefusedAlsoWithAStartAndAnEnd() {
        assertThat(Preview.of("a,1772359200000,1772359200250 / arm,from,to / b,1772359200000,1772359200250")
                        .refusal(SPAN))
                .contains("line 1", "above the header");
    }

    @Test
    void aStartAndAnEndAreOfferedAndChecked() {
        Preview preview = Preview.of(
                "who,started_at,finished_at,tokens / a,2026-03-01 10:00:00,2026-03-01 10:00:02,70 / b,2026-03-01 10:00:00,,80");
        assertThat(preview.means("")).containsExactly(70.0, 80.0);
        assertThat(preview.means(preview.advised("emptyLoss=9"))).containsExactly(2000.0, 9.0);
        assertThat(preview.refusal("startColumn=started_at")).contains("one for the end");
        assertThat(Preview.of("arm,from,to / a,2026-03-01T10:00:00Z,2026-03-01T10:00:02")
                        .refusal(SPAN))
                .contains("with a zone or none");
        assertThat(Preview.of("arm,from,to / a,1772359200,1772359200250").refusal(SPAN))
                .contains("another unit");
        assertThat(Preview.of("arm,from,to / a,1772359200,0").means(SPAN + "&failedWhen=to=0"))
                .containsExactly(3000.0);
        assertThat(Preview.of("arm,from,to / a,5,12").warnings(SPAN)).contains("as they are");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        500ms / a,1.5s / a,1m1s     |    |                 | 21000
        500ms / a,1.5s / a,250000µs | s  |                 | 0.75
        00:00:00.5 / a,00:00:01.5   | s  | durationUnit=ms | 1000
        1s / a,2s                   | ms |                 | 1500
        1s / a,2s                   |    | durationUnit=ms | 1500
        1s / a,2s                   |    |                 | 1.5
        """)
    void lengthsOfTimeAreConvertedUnlessTheyShareAUnitAndNoneWasAskedFor(
            String losses, String unit, String query, double mean) {
        byte[] file = ("who,took\na," + losses.replace(" / ", "\n")).getBytes(UTF_8);
        assertThat(Preview.of(unit == null ? "" : ", 'unit': '" + unit + "'", file)
                        .means(query))
                .containsExactly(mean);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        [ /   { /  "arm": "a", "loss": 1}, / {"arm": "b", "loss": 2} / ]      |                  | ``
        { /  "arm": "a", "loss": 1 / } / { / "arm": "b", "loss": 2}           |                  | ``
        starting / {"arm":"a","loss":1} / [warn] slow / {"arm":"b","loss":2}  |                  | 2 rows, from line 1: skipped for not being a JSON
        {"arm":"a","loss":1} / {"arm":null,"loss":0} / {"arm":"b","loss":2}   |                  | on line 2: skipped for having no arm
        arm,loss / a,1 / b,2 /  / Source,the gateway / ,by hand / Draft       | unknownArms=skip | "Source", "Draft"
        arm;loss / a;1 / b;2 / a, b;3, 4                                      | unknownArms=skip | list several attempts
        at,who,ms / 10:00:00,a,1 / 10:00:01,b,2                               | armColumn=who    | from "ms"
            start_time,who,result / 10:00:00,a,1 / 10:00:01,b,2                   | armColumn=who    | from "result"
            clock,a,b / 10:00:00,1,2                                              | layout=wide      | not taken for arms
            run 7 / {"run":7} / arm,loss / a,1 / b,2                              |                  | ``
        """)
    void whatIsNoCallIsLeftOutAndToldOf(String lines, String query, String warning) {
        Preview preview = Preview.of(lines);
        preview.trial().patch("{'tau': 9}").expect(200);
        assertThat(preview.means(query)).containsExactly(1.0, 2.0);
        assertThat(preview.warnings(query)).contains(warning).hasSizeLessThan(warning.isEmpty() ? 1 : 999);
        assertThat(preview.samples(query).path("arms").findValues("samples")).hasToString("[[1.0], [2.0]]");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        [{"arm":"a","loss":1},{"arm":"a","loss":"x"}]      | line 2
        [{"arm":"a","loss":1}, 7]                          | not a JSON object
        [{"arm":"a","loss":1},                             | cut short
        {"data":[{"arm":"a","loss":1}],"total":1}          | jq '.data'
        {"resourceSpans":[{"scopeSpans":[]}]}              | OTLP
        <?xml version="1.0"?><testResults/>                | XML
            10:00 stdout {"arm":"a","loss":1}                  | behind a prefix
        arm;loss / a;1 / a : b;2                           | list several attempts
        """)
    void theRefusalNamesTheCause(String lines, String cause) {
        assertThat(Preview.of(lines).refusal("")).contains(cause);
    }

    @Test
    void aBinaryFormatIsRefusedByItsName() {
        assertThat(Preview.of("PAR1\25\4\377".getBytes(StandardCharsets.ISO_8859_1))
                        .refusal(""))
                .contains("Parquet", "duckdb");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "[{'arm': 'a', 'loss': 1}, {'arm': 'b', 'loss': 2}]",
                "{'arm': 'a', 'loss': 1}\n{'arm': 'b', 'loss': 2}"
            })
    void rowsMayBeLabelledAsJson(String body) {
        assertThat(Preview.of("")
                        .trial()
                        .post("/history?where=arm=b", body)
                        .expect(200)
                        .path("imported")
                        .asInt())
                .isEqualTo(1);
    }

    @Test
    void anArmMayHaveSeveralColumns() {
        assertThat(Preview.of("size,cloud,ms / s,x,1 / l,x,2 / s,x,3")
                        .samples("armColumn=cloud&armColumn=size")
                        .path("arms")
                        .toString())
                .isEqualTo("[{\"key\":\"x/s\",\"samples\":[1.0,3.0]},{\"key\":\"x/l\",\"samples\":[2.0]}]");
    }

    @Test
    @Needs(Tool.CURL)
    void aConditionMayBeSentAsItIsTyped() {
        Trial trial = Preview.of("").trial();
        assertThat(Shell.run(
                        Tool.CURL.path(),
                        "-s",
                        "--noproxy",
                        "*",
                        "-H",
                        "Content-Type: text/csv",
                        "--data-binary",
                        "arm,loss\na,1\na,7",
                        trial.api().url() + trial.path() + "/history?where=loss>=5"))
                .contains("\"imported\":1");
    }
}
