package dev.tailbound.history;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tailbound.support.FileFormat;
import dev.tailbound.support.Trial;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;

/** Every file has the same calls: a takes 120 and 240 ms and fails once after 6, and b takes 300 and 500. */
class ToolExportsTest {
    private static final List<Double> CHARGED = List.of((120 + 240 + 3000) / 3.0, 400.0);
    private static final Instant START = Instant.parse("2026-03-01T23:59:59.900Z");

    private record Call(String arm, int millis, boolean failed) {}

    private static final List<Call> CALLS = List.of(
            new Call("a", 120, false),
            new Call("b", 300, false),
            new Call("a", 6, true),
            new Call("b", 500, false),
            new Call("a", 240, false));

    private record Export(String source, String header, Function<Call, List<List<Object>>> rows) {
        byte[] as(FileFormat format) {
            return format.write(
                    List.of(header.split(" ")),
                    CALLS.stream().flatMap(call -> rows.apply(call).stream()).toList());
        }

        @Override
        public String toString() {
            return header;
        }
    }

    private static final Export K6 = new Export(
            "k6",
            "metric_name metric_value error expected_response name status",
            call -> List.of(
                    List.of("http_reqs", 1, "", !call.failed, call.arm, 200),
                    List.of(
                            "http_req_duration",
                            call.millis,
                            call.failed ? "dial: refused" : "",
                            !call.failed,
                            call.arm,
                            call.failed ? 0 : 200),
                    List.of("vus", 7, "", "", "", "")));

    static Stream<Arguments> exports() {
        return Stream.of(
                        K6,
                        new Export(
                                "k6",
                                "type metric data.value data.tags.name data.tags.expected_response",
                                call -> List.of(
                                        List.of("Point", "http_req_duration", call.millis, call.arm, "" + !call.failed),
                                        List.of("Metric", "http_req_duration", "", "", ""),
                                        List.of("Point", "http_req_waiting", 1, call.arm, "true"))),
                        new Export(
                                "jmeter",
                                "elapsed label responseCode success Latency",
                                call -> List.of(List.of(
                                        call.millis, call.arm, call.failed ? "Non HTTP" : "200", !call.failed, 1))),
                        new Export(
                                "envoy",
                                "upstream_cluster upstream_host duration response_code",
                                call -> List.of(
                                        List.of(call.arm, "10.0.0.1:80", call.millis, call.failed ? 429 : 200),
                                        List.of("-", "-", 0, 404))),
                        new Export(
                                "litellm",
                                "model model_id startTime endTime status cache_hit spend total_tokens",
                                call -> List.of(
                                        List.of(
                                                "gpt",
                                                call.arm,
                                                START.toString(),
                                                START.plusMillis(call.millis).toString(),
                                                call.failed ? "failure" : "success",
                                                "False",
                                                0.25,
                                                30),
                                        List.of(
                                                "gpt",
                                                call.arm,
                                                START.toString(),
                                                START.toString(),
                                                "success",
                                                "True",
                                                0,
                                                30))))
                .flatMap(export -> Stream.of(FileFormat.values()).map(format -> Arguments.of(export, format)));
    }

    @ParameterizedTest
    @MethodSource("exports")
    void anExportIsRecognisedAndItsAdviceGivesTheRightResult(Export export, FileFormat format) {
        Preview preview = Preview.of(export.as(format));
        assertThat(preview.refusal("")).contains("source=" + export.source);
        assertThat(preview.means(preview.advised(""))).isEqualTo(CHARGED);
        assertThat(preview.warnings("source=" + export.source)).doesNotContain("looks like");
        assertThat(preview.samples("failureLoss=900&source=" + export.source)
                        .at("/arms/0/samples")
                        .toString())
                .isEqualTo("[120.0,900.0,240.0]");
    }

    @Test
    void failuresAreCountedAndGiveTheErrorMetric() {
        Preview preview = Preview.of(
                ", 'unit': 's', 'failureLoss': 9, 'budgets': [{'metric': 'error', 'alpha': 0, 'tau': 0.1}]",
                K6.as(FileFormat.CSV));
        preview.trial().patch("{'tau': 1}").expect(200);
        JsonNode arm = preview.with("source=k6").expect(200).at("/arms/0");
        assertThat(Stream.of("count", "failed", "leftOut")
                        .map(name -> arm.path(name).asInt()))
                .containsExactly(3, 1, 3);
        assertThat(preview.trial()
                        .importCsv("?source=k6", preview.file())
                        .expect(200)
                        .toString())
                .isEqualTo("{\"imported\":5,\"skipped\":10,\"warnings\":[]}");
        JsonNode status = preview.trial().armStatus("a");
        assertThat(status.path("mean").asDouble()).isCloseTo((0.12 + 0.24 + 9) / 3, within(1e-9));
        assertThat(status.path("failureRate").asDouble()).isCloseTo(1 / 3.0, within(1e-9));
        assertThat(status.at("/metrics/error/mean").asDouble()).isCloseTo(1 / 3.0, within(1e-9));
    }

    @Test
    void otherParametersOverrideTheSource() {
        Preview preview = Preview.of(K6.as(FileFormat.CSV));
        assertThat(preview.means("source=k6&where=name=b")).containsExactly(400.0);
        assertThat(preview.means("source=k6&where=metric_name=http_reqs&failureLoss=4"))
                .containsExactly(2.0, 1.0);
        assertThat(preview.means("source=k6&failedWhen=metric_value>=500")).containsExactly(122.0, 1650.0);
        assertThat(preview.refusal("source=jmeter&armColumn=name")).contains("JMeter", "source=k6");
        assertThat(preview.warnings("armColumn=name&lossColumn=metric_value"))
                .contains("where=metric_name=http_req_duration", "source=k6", "having no arm");
    }

    @Test
    void withoutABudgetAFailureCountsAsThreeTimesTheSlowestCall() {
        JsonNode samples = Preview.of(K6.as(FileFormat.CSV)).samples("source=k6");
        assertThat(samples.at("/arms/0/samples").toString()).isEqualTo("[120.0,1500.0,240.0]");
        assertThat(samples.at("/rows/0").toString())
                .isEqualTo("{\"key\":\"a\",\"count\":3,\"failed\":1,\"leftOut\":3}");
        assertThat(samples.path("warnings").toString()).contains("1500", "failureLoss");
    }

    /** The column has the first value for calls that worked, and the second for the one that failed. */
    @ParameterizedTest
    @CsvSource({
        "success,true,false",
        "ok,t,f",
        "isError,0,1",
        "Status,Paid,Failed",
        "http.status_code,200,503",
        "statusCode,201,429",
        "response_code,200,0",
        "error_message,'',no route to host",
        "grpc_status,0,14",
        "outcome,served,dropped",
        "state,SUCCEEDED,TIMED_OUT",
        "exit_code,0,137",
        "response_flags,-,UF",
        "status,1,0",
        "HTTPStatus,200,500",
        "timeout,false,true",
        "errno,0,111",
        "level,info,error",
        "status,200,''",
        "success,true,''",
        "code,OK,DeadlineExceeded",
        "status,200 OK,502 Bad Gateway",
        "error,no error,boom"
    })
    void aColumnOfOutcomesIsNamedWithAdviceThatWorks(String column, String worked, String failed) {
        Preview preview = Preview.of(new Export(
                        "",
                        "arm loss " + column,
                        call -> List.of(List.of(call.arm, call.millis, call.failed ? failed : worked)))
                .as(FileFormat.CSV));
        assertThat(preview.means("")).containsExactly(122.0, 400.0);
        assertThat(preview.warnings("")).contains(column, "failedWhen=");
        assertThat(preview.means(preview.advised(""))).isEqualTo(CHARGED);
        assertThat(preview.warnings(preview.advised(""))).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "Currency,usd,jpy",
        "paid in,EUR,GBP",
        "unit,ms,s",
        "event_type,response,heartbeat",
        "units,s,us",
        "cur,$,€",
        "stat,latency,bytes"
    })
    void aColumnThatMixesUnlikeRowsIsNamedHoweverLateItVaries(String column, String usual, String other) {
        Preview preview = Preview.of("arm,loss," + column + (" / a,1," + usual).repeat(5000) + " / a,9000," + other);
        assertThat(preview.warnings("")).contains(column, other, "where=");
        assertThat(preview.means(preview.advised(""))).containsExactly(1.0);
    }

    @ParameterizedTest
    @CsvSource({
        "status,200,204",
        "status,ok,ok",
        "region,eu,us",
        "state,CA,NY",
        "tokens,200,500",
        "stream,true,false",
        "card_type,debit,credit",
        "size,s,m",
        "cache_status,HIT,MISS",
        "code,US,DE",
        "status,200 OK,201 Created",
        "status,paid,refunded"
    })
    void aHarmlessColumnRaisesNoWarning(String column, String first, String second) {
        assertThat(Preview.of("arm,loss,%s / a,100,%s / b,200,%s".formatted(column, first, second))
                        .warnings(""))
                .isEmpty();
    }

    @Test
    void conditionsThatMayMissSaySo() {
        Preview preview = Preview.of("arm,loss,status / a,1,200 / a,,timeout / b,2,503");
        assertThat(preview.refusal("where=status=ok")).contains("No row meets", "\"timeout\"");
        assertThat(preview.refusal("where=code=1")).contains("no column is named \"code\"");
        assertThat(preview.refusal("failedWhen=status>499")).contains("failedWhen", "COLUMN>=VALUE");
        assertThat(preview.warnings("failedWhen=status=500")).contains("No row meets");
        assertThat(preview.warnings("failedWhen=status>=500"))
                .contains("line 3: not taken for failed", "failedWhen=status=timeout");
        assertThat(preview.means("failedWhen=status>=500&failedWhen=status=timeout"))
                .containsExactly(1500.5, 3000.0);
        assertThat(preview.means("where=status>=200&where=loss<2")).containsExactly(1.0);
    }

    @Test
    void aConditionSilencesNoWarningAboutWhatItLeaves() {
        assertThat(Preview.of("arm,loss,status / a,9,succeeded / a,1,failed / b,1,pending")
                        .warnings("where=status!=pending"))
                .contains("failedWhen=status=failed");
        assertThat(Preview.of("arm,loss,status / a,9,1 / a,1,2").warnings("")).contains("failedWhen=status=");
        Preview envoy = Preview.of("upstream_cluster,duration,response_code / a,300,200 / a,3,0 / a,2,404");
        assertThat(envoy.means(envoy.advised("source=envoy"))).containsExactly(2100.0);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"null | errors!=null", "[] | errors!="})
    void noValueIsNoError(String none, String condition) {
        assertThat(Preview.of("{\"arm\":\"a\",\"loss\":1,\"errors\":" + none
                                + "} / {\"arm\":\"b\",\"loss\":1,\"errors\":[{}]}")
                        .means("failedWhen=" + condition))
                .containsExactly(1.0, 3000.0);
    }

    @Test
    void amongManyColumnsTheLikelyOnesLead() {
        String noise = IntStream.range(0, 185)
                .mapToObj(key -> "\"k%d\":%s,"
                        .formatted(key, List.of("null", "7", "\"x\"").get(key % 3)))
                .collect(Collectors.joining());
        Preview preview = Preview.of(
                "{" + noise + "\"via\":\"a\",\"latency_ms\":1} / {" + noise + "\"via\":\"b\",\"latency_ms\":2}");
        assertThat(preview.refusal(""))
                .contains("the columns are \"via\", \"latency_ms\"", "Add armColumn=via", "Add lossColumn=latency_ms")
                .hasSizeLessThan(600);
        assertThat(preview.with("").json().path("columns").toString()).startsWith("[\"via\",\"latency_ms\",");
    }

    @Test
    void theKeyOfAnImportCoversEveryCondition() {
        Trial trial = Preview.of("").trial().with("Idempotency-Key", "once");
        byte[] file = "arm,loss\na,1\nb,2".getBytes(UTF_8);
        trial.importCsv("?where=loss!=5&where=arm=a", file).expect(200);
        trial.importCsv("?where=loss!=5&where=arm=b", file).expect(422);
    }
}
