package dev.tailbound.history;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.tailbound.support.Api;
import dev.tailbound.support.Daemon;
import dev.tailbound.support.Needs;
import dev.tailbound.support.Shell;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Tool;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** Logs whose numbers do not mean what they seem to. A slash between spaces stands for a line end, and tau is 1,000. */
class MisleadingLogsTest {
    private static Preview inMillis(String lines) {
        return Preview.of(", 'unit': 'ms'", lines.replace(" / ", "\n").getBytes(UTF_8));
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", textBlock = """
            latency_seconds   => 0.2       => ''
            Response time (s) => 0.2       => ''
            durationMicros    => 200000    => ''
            took_ns           => 200000000 => ''
            latency_ms        => 200       => ''
            tokens_per_second => 200       => ''
            req/s             => 200       => ''
            loss              => 0.2       => lossUnit=s
            latency_ms        => 200000    => lossUnit=us
            latency_seconds   => 200ms     => ''
            """)
    void aTimeIsConvertedByItsOwnUnitOrItsColumns(String column, String cell, String query) {
        assertThat(inMillis("arm," + column + " / a," + cell).means(query)).containsExactly(200.0);
    }

    @Test
    void withoutAUnitToConvertToAColumnsNameOnlyGivesAWarning() {
        Preview preview = Preview.of("arm,latency_seconds / a,200 / b,300");

        assertThat(preview.means("")).containsExactly(200.0, 300.0);
        assertThat(preview.means(preview.advised(""))).containsExactly(200_000.0, 300_000.0);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", textBlock = """
            arm,loss / a,0.2 / b,2                                           => 910 times smaller than the budget => 200  => 2000
            arm,loss / a,200000 / b,400000                                   => 300 times larger than the budget  => 200  => 400
            arm,loss / a,2e8 / b,4e8                                         => times larger than the budget      => 200  => 400
            arm,time / a,100 / b,200 / b,-1                                  => below 0 is "-1"                   => 100  => 1600
            arm,loss,level / a,100,DEFAULT / a,300,ERROR / b,200,DEFAULT     => "level"                           => 1550 => 200
            arm,loss,cached / a,100,false / a,0,true / b,200,false / b,2e2,false => "cached"                      => 100  => 200
            arm,loss,via / a,100,origin / a,3,edge / b,200,origin / b,200,origin => "via"                         => 100  => 200
            arm,loss,count / a,100,990 / a,5000,10 / b,200,"1,000" / b,9,0   => "count"                           => 149  => 200
            """)
    void itIsWarnedOfAndTheAdviceGivesTheRightMeans(String lines, String warning, double a, double b) {
        Preview preview = inMillis(lines);

        assertThat(preview.warnings("")).contains(warning);
        assertThat(preview.means(preview.advised(""))).containsExactly(a, b);
        assertThat(preview.warnings(preview.advised(""))).doesNotContain(warning);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "arm,loss / a,-29 / a,300 / b,-1 / b,150",
                "arm,loss,region / a,10,eu / a,12,eu / b,900,us / b,800,us",
                "arm,loss,token_count / a,100,7 / b,200,9",
                "arm,loss / a,0 / a,0 / a,0 / b,500"
            })
    void anOrdinaryLogGetsNoWarning(String lines) {
        assertThat(inMillis(lines).warnings("")).isEmpty();
    }

    @Test
    void lossesAreAlsoComparedWithWhatTheExperimentHasLearned() {
        Preview preview = inMillis("arm,loss / a,20 / b,40");
        preview.trial().importCsv("arm,loss\na,20000\nb,40000").expect(200);

        assertThat(preview.warnings("")).contains("1000 times smaller than those that the experiment has learned from");
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", textBlock = """
            arm,loss,n / a,1,2.5      => On line 2, the count "2.5" is not a whole number
            arm,loss,n / a,1,         => is not a whole number
            arm;loss;n / a;1;1.000    => is ambiguous
            arm,loss,n / a,1,1e30     => more than 20 million calls
            """)
    void aBadCountIsRefused(String lines, String message) {
        assertThat(inMillis(lines).refusal("countColumn=n")).contains(message);
    }

    @Test
    void eachAttemptInNginxsLogIsACall() {
        Preview preview = inMillis("""
                {"upstream_addr":"a","upstream_status":"200","upstream_response_time":"0.100"}
                {"upstream_addr":"b, a","upstream_status":"503, 200","upstream_response_time":"0.004, 0.200"}
                {"upstream_addr":"a : b","upstream_status":"200 : 200","upstream_response_time":"0.300 : 1.000"}
                {"upstream_addr":"","upstream_status":"","upstream_response_time":""}
                """);

        assertThat(preview.advised("")).isEqualTo("&source=nginx");
        assertThat(preview.means("source=nginx")).containsExactly(200.0, 2000.0);
        assertThat(preview.means("source=nginx&durationUnit=s&failureLoss=3")).containsExactly(0.2, 2.0);
    }

    @Test
    void aSummaryIsCalledOne() {
        Preview preview = inMillis("""
                Type,Name,Request Count,Failure Count,Median Response Time,Average Response Time,95%
                GET,a,900,0,100,120,300
                GET,b,800,2,200,220,400
                ,Aggregated,1700,2,150,167,380
                """);

        assertThat(preview.refusal("")).startsWith("The file looks like a summary");
        assertThat(preview.warnings("armColumn=Name&lossColumn=Average Response Time"))
                .contains("looks like a summary", "\"Aggregated\" was left out");
    }

    @Test
    void theRecipeForHaproxysPlainLogWorks(@TempDir Path folder) throws IOException {
        String log = """
                Jan 30 14:05:00 lb haproxy[7]: 10.0.0.9:3537 [30/Jan/2026:14:05:00.975] f pay/a 0/0/1/99/100 200 119 - - ---- 2/2/1/1/0 0/0 "GET /x HTTP/1.1"
                10.0.0.9:3539 [30/Jan/2026:14:05:01.002] f~ pay/b 0/0/-1/-1/+3 503 119 - - SC-- 2/2/1/1/3 0/0 "POST /x HTTP/2.0"
                """;
        Files.writeString(folder.resolve("haproxy.log"), log);
        String refusal = inMillis(log).refusal("");

        Preview converted = follow(recipeIn(refusal), folder, "'pay/a', 'pay/b'");

        assertThat(refusal).contains("plain access log");
        assertThat(converted.means("failedWhen=status>=500")).containsExactly(100.0, 3000.0);
    }

    /** The first server refuses connections, so nginx tries the service next. */
    @Test
    @Needs(Tool.NGINX)
    void theFormatThatIsAdvisedForNginxIsReadFromARealNginx(@TempDir Path folder) throws IOException {
        String refusal = inMillis("10.0.0.9 - - [30/Jan/2026:14:05:00 +0000] \"GET /x HTTP/1.1\" 200 11")
                .refusal("");
        Api service = TestService.shared().api();
        List<Integer> ports =
                List.of(Daemon.freePort(), URI.create(service.url()).getPort());
        Path log = folder.resolve("calls.jsonl");
        try (Daemon nginx = Daemon.balancer(folder, ports, recipeIn(refusal))) {
            Api.at(nginx.port()).unchecked().get("/actuator/health").expect(200);
            await().until(() -> Files.size(log) > 0);
        }

        JsonNode arms = new Preview(
                        service.create(
                                "'tau': 1000, 'arms': ['127.0.0.1:%d', '127.0.0.1:%d']".formatted(ports.toArray())),
                        Files.readAllBytes(log))
                .with("source=nginx")
                .expect(200)
                .path("arms");

        assertThat(arms.findValuesAsString("failed")).containsExactly("1", "0");
    }

    @Test
    void theAdviceForHeysFilesLeadsToTheRightMeans(@TempDir Path folder) throws IOException {
        String header = "response-time,DNS+dialup,DNS,Request-write,Response-delay,Response-read,status-code,offset\n";
        Files.writeString(folder.resolve("a.csv"), header + "0.1000,0.0002,0.0000,0.0001,0.0990,0.0001,200,0.0003\n");
        Files.writeString(folder.resolve("b.csv"), header + "0.0030,0.0002,0.0000,0.0001,0.0020,0.0001,503,0.0003\n");
        String refusal = inMillis(Files.readString(folder.resolve("a.csv"))).refusal("");

        Preview joined = follow(recipeIn(refusal), folder, "'a.csv', 'b.csv'");

        assertThat(refusal).doesNotContain("layout=wide");
        String query = joined.refusal("").replaceFirst(".*Add (lossColumn=\\S+) .*", "$1");
        assertThat(joined.means(joined.advised(joined.advised(query)))).containsExactly(100.0, 3000.0);
    }

    private static String recipeIn(String refusal) {
        return refusal.replaceFirst(".*`(.*)`.*", "$1");
    }

    private static Preview follow(String command, Path folder, String arms) throws IOException {
        Shell.run(Map.of("FOLDER", folder.toString()), List.of("sh", "-c", "cd \"$FOLDER\" && " + command));
        return new Preview(
                TestService.shared().api().create("'arms': [" + arms + "], 'tau': 1000, 'unit': 'ms'"),
                Files.readAllBytes(folder.resolve("calls.csv")));
    }
}
