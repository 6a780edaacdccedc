package dev.tailbound.history;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tailbound.support.Api;
import dev.tailbound.support.Reply;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Trial;
import java.net.http.HttpRequest;
import java.nio.charset.Charset;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** Files as people export them. A slash in a case stands for a line end. */
class RealExportsTest {
    private final Api api = TestService.shared().api();
    private final Trial trial = api.create("'arms': ['a', 'b'], 'tau': 30");

    private static byte[] file(String lines) {
        return lines.replace(" / ", "\n").getBytes(UTF_8);
    }

    private static String means(Trial trial) {
        return trial.status()
                .path("arms")
                .valueStream()
                .map(arm -> arm.path("mean").asString("none"))
                .collect(Collectors.joining(" "));
    }

    private Reply samples(String query, byte[] file) {
        return api.send(
                "POST", "/v1/simulations/samples" + query, "text/csv", HttpRequest.BodyPublishers.ofByteArray(file));
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", quoteCharacter = '`', textBlock = """
            provider,latency_ms / a,1 / b,2                          => 1.0 2.0  => "provider" and the losses from "latency_ms"
            March / when;who;ms / 2026-03-01;a;1,5 / 2026-03-02;b;2  => 1.5 2.0  => from "ms"
            ts,route,cost / 1769781900,a,1 / 1769781901,b,2          => 1.0 2.0  => from "cost"
            arm,loss / a,1 / arm,loss / b,2                          => 1.0 2.0  => 1 row, on line 3: skipped for repeating
            arm,loss / a,1 / b,NULL / b,NA / b,NaN                   => 1.0 none => 3 rows, from line 3: skipped for having no loss
            arm,loss,status / a,1,200 / a,,timeout                   => 1.0 none => the tail. To count them, set emptyLoss
            arm,loss / a,100 ms / b,0 / b,1.5ms                      => 100.0 0.75 => "ms"
            arm,loss / a,"$1,000.50" / b,-$2                         => 1000.5 -2.0 => "$"
            arm,loss / a,1 / b,2 / Total,3                           => 1.0 2.0  => line 4: "Total" was left out
            day,arm,loss / x,a,1 / Total,,1                          => 1.0 none => line 3: skipped as a total
            arm,loss,n / a,1,"x / a,9,y / b,9,z" / b,2,              => 1.0 2.0  => quote on line 2 swallows 2 lines
            +-----+----+ / | who | ms | / +-----+----+ / | a | 1 | / +-----+----+ => 1.0 none => from "ms"
            {"m":{"ms":1.234},"who":"a"} / {"who":"b","m":{"ms":2}}  => 1.234 2.0 => from "m.ms"
            """)
    void isReadRightWithAWarningInImportsAndSamplesAlike(String lines, String means, String warning) {
        JsonNode imported = trial.importCsv("", file(lines)).expect(200);

        assertThat(means(trial)).isEqualTo(means);
        assertThat(imported.path("warnings").valueStream().map(JsonNode::asString))
                .anyMatch(each -> each.contains(warning));
        assertThat(samples("", file(lines)).expect(200).path("warnings")).isEqualTo(imported.path("warnings"));
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", textBlock = """
            time,a,b / 1,100,200 / 2,110,210             =>                => 105.0 205.0
            who,time (ms),status / a,1,200 / b,2,200     =>                => 1.0 2.0
            who,region,ms / a,eu,1 / b,us,2              =>                => 1.0 2.0
            arm,loss / a,1 / z,5 / b,2                   =>                => 1.0 2.0
            arm;loss / a;1.000 / b;2                     =>                => 1.0 2.0
            d,arm,loss / 01/02/2026,a,1 / 02/01/2026,b,2 => timeColumn=d   => 1.0 2.0
            """)
    void theAdviceInARefusalWorksWhenItIsFollowed(String lines, String given, String means) {
        String query = "?" + requireNonNullElse(given, "");
        Matcher advice = Pattern.compile("\\w+=[\\w%]+")
                .matcher(trial.importCsv(query, file(lines)).expectProblem(400, "invalid-request"));
        assertThat(advice.find()).isTrue();

        trial.importCsv(query + "&" + advice.group(), file(lines)).expect(200);

        assertThat(means(trial)).isEqualTo(means);
    }

    @Test
    void aDryRunChangesNothingAndAnUnknownParameterIsNamed() {
        JsonNode preview = trial.importCsv(
                        "?dryRun=true&emptyLoss=30&armcolumn=x", file("arm,loss,note / a,10, / a,, / b,5,"))
                .expect(200);

        assertThat(preview.path("columns").toString()).isEqualTo("[\"arm\",\"loss\",\"note\"]");
        assertThat(preview.at("/arms/0").toString())
                .isEqualTo("{\"key\":\"a\",\"count\":2,\"mean\":20.0,\"risk\":30.0,\"failed\":0,\"leftOut\":0}");
        assertThat(preview.path("warnings").toString()).contains("armcolumn", "emptyLoss of 30");
        trial.importCsv("?dryRun=yes", file("arm,loss / a,1")).expect(400);
        assertThat(trial.status().path("imported").asInt()).isZero();
        assertThat(trial.get("/changes").expect(200).path("changes")).isEmpty();
    }

    @Test
    void aFileThatIsSentTwiceIsToldOf() {
        assertThat(trial.importCsv("arm,loss\na,1").expect(200).path("warnings"))
                .isEmpty();

        assertThat(trial.importCsv("arm,loss\na,1")
                        .expect(200)
                        .at("/warnings/0")
                        .asString())
                .contains("imported before");
    }

    /** The newer 1,000 losses of 900 outweigh the older 1,000 of 100 by 2^5. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void timesDecideWhatIsForgotten(boolean shuffled) {
        Trial forgetting = api.create("'arms': ['a'], 'tau': 1, 'halfLife': 200");
        List<String> rows = IntStream.range(0, 2000)
                .mapToObj(age -> Instant.ofEpochSecond(1_769_781_900 - age) + ",a," + (age < 1000 ? 900 : 100))
                .collect(Collectors.toCollection(ArrayList::new));
        if (shuffled) {
            Collections.shuffle(rows, new Random(1));
        }
        byte[] file = file("at,arm,loss / " + String.join(" / ", rows));

        if (!shuffled) {
            assertThat(forgetting.importCsv("?dryRun=true", file).body()).contains("run backwards", "timeColumn=at");
        }
        forgetting.importCsv("?timeColumn=at", file).expect(200);

        assertThat(forgetting.armStatus("a").path("mean").asDouble()).isCloseTo((32 * 900 + 100) / 33.0, within(1e-6));
    }

    @Test
    void aFileThatIsGroupedByArmAgesItsArmsAlike() {
        Trial forgetting = api.create("'arms': ['a', 'b'], 'tau': 1, 'halfLife': 100");

        forgetting
                .importCsv("arm,loss\n" + "a,1\n".repeat(2000) + "b,2\n".repeat(2000))
                .expect(200);

        // Each arm has every second loss, so it keeps 1 / (1 - 2^(-2/100)) of them.
        assertThat(forgetting.status().findValuesAsString("evidence")).containsExactly("73", "73");
    }

    @Test
    void namesInAnotherEncodingOrCaseAreNotTakenInSilence() {
        byte[] chinese = "arm,loss\n成都机房,1\n".getBytes(Charset.forName("GBK"));

        assertThat(samples("", chinese).expectProblem(400, "invalid-request")).contains("line 2", "charset=GBK");
        assertThat(samples("?charset=GBK", chinese)
                        .expect(200)
                        .at("/arms/0/key")
                        .asString())
                .isEqualTo("成都机房");
        assertThat(samples("", file("arm,loss / ALPHA,1 / alpha,2"))
                        .expect(200)
                        .at("/warnings/0")
                        .asString())
                .contains("ALPHA", "alpha");
    }

    @Test
    void anExportWithMetricsAndSegmentsImportsAgain() {
        String definition = "'arms': ['a'], 'tau': 9, 'minimize': 'cost'";
        Trial old = api.create(definition);
        old.post(
                        "/losses",
                        Map.of(
                                "decisionId",
                                old.decide("{'segment': '=eu'}").path("id"),
                                "loss",
                                1,
                                "metrics",
                                Map.of("cost", 7)))
                .expect(201);
        Trial copy = api.create(definition);

        copy.importCsv(
                        "?segmentColumn=segment",
                        old.with("Accept", "text/csv").get("/decisions").body().getBytes(UTF_8))
                .expect(200);

        assertThat(copy.armStatus("a").at("/metrics/cost/mean").asDouble()).isEqualTo(7);
        assertThat(copy.get("/segments").expect(200).at("/segments/0/segment").asString())
                .isEqualTo("=eu");
    }
}
