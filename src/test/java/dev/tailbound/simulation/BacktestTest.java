package dev.tailbound.simulation;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tailbound.support.Api;
import dev.tailbound.support.Reply;
import dev.tailbound.support.Simulation;
import dev.tailbound.support.TestService;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

class BacktestTest {
    private static final long MIDNIGHT = 1_769_731_200;

    /** Of each 50 calls, "fast" has one. */
    private static final String LOPSIDED = log(
            "provider,latency_ms",
            1000,
            call -> call % 50 == 0 ? "fast," + (95 + call % 11) : "slow," + (400 + call % 100));

    private final Api api = TestService.shared().api();

    private static String log(String header, int calls, IntFunction<String> row) {
        return header + "\n" + IntStream.range(0, calls).mapToObj(row).collect(joining("\n"));
    }

    private Reply submit(String query, String log) {
        return api.send(
                "POST", "/v1/simulations/backtests?" + query, "text/csv", HttpRequest.BodyPublishers.ofString(log));
    }

    private JsonNode backtest(String query, String log) {
        return new Simulation(api, submit(query, log).expect(202).path("id").asString()).awaitDone();
    }

    private static List<String> warningsOf(JsonNode result) {
        return result.path("warnings").valueStream().map(JsonNode::asString).toList();
    }

    @Test
    void theLogsOwnFiguresAreExact() {
        JsonNode result = backtest(
                "tau=500&failedWhen=status=503",
                log(
                        "arm,loss,status",
                        100,
                        call -> (call < 25 ? "a," : "b,") + (call + 1) + (call == 0 ? ",503" : ",200")));

        JsonNode logged = result.at("/balancers/0");
        assertThat(logged.path("balancer").asString()).isEqualTo("as-logged");
        assertThat(logged.path("traffic")).hasToString("[0.25,0.75]");
        // The losses are 2 to 100, and a failure of 3 × 500.
        assertThat(logged.at("/served/mean").asDouble()).isCloseTo((5049 + 1500) / 100.0, within(1e-9));
        assertThat(logged.at("/served/p95").asDouble()).isEqualTo(96);
        assertThat(logged.at("/served/risk").asDouble()).isCloseTo((97 + 98 + 99 + 100 + 1500) / 5.0, within(1e-9));
        assertThat(logged.at("/served/failureRate").asDouble()).isEqualTo(0.01);
        assertThat(result.path("assumptions").toString()).contains("room", "alike", "1,500");
    }

    @Test
    void itChargesForLearningAndDoubtsAnArmThatHadLittleTraffic() {
        JsonNode result = backtest("tau=300", LOPSIDED);

        double mean = result.at("/results/0/served/mean").asDouble();
        assertThat(mean).isBetween(100.5, 110.0);
        assertThat(result.path("safeguards").asBoolean()).isTrue();
        assertThat(result.at("/saving/meanSaved").asDouble())
                .isCloseTo(result.at("/balancers/0/served/mean").asDouble() - mean, within(1e-9));
        assertThat(result.path("summary").asString())
                .startsWith(
                        "Your calls averaged 443 ms, and the worst 5% averaged 497 ms. Tailbound would have averaged 10")
                .endsWith("within your budget of 300 ms.");
        assertThat(result.path("conclusion").asString()).startsWith("That saves between");
        assertThat(warningsOf(result)).anyMatch(warning -> warning.startsWith("\"fast\" had 2% of the log's calls"));
    }

    @Test
    void aBudgetThatCostsSomethingIsSaidToCost() {
        JsonNode result = backtest(
                "tau=600",
                log(
                        "arm,loss",
                        4000,
                        call -> call % 10 == 0 ? "steady,500" : call % 25 == 1 ? "spiky,2000" : "spiky,100"));

        assertThat(result.path("conclusion").asString()).contains("That costs between");
    }

    @Test
    void anOutageHappensWhenItDid() {
        String log = log("time,arm,loss,status", 6000, call -> {
            boolean isDown = call % 2 == 0 && call >= 2000 && call < 3000;
            return (MIDNIGHT + call)
                    + (call % 2 == 0 ? ",a," : ",b,")
                    + (isDown ? "3,503" : (call % 2 * 100 + 100 + call % 7) + ",200");
        });

        JsonNode result = backtest("tau=400&failedWhen=status=503&timeColumn=time", log);

        List<JsonNode> during = result.path("periods")
                .valueStream()
                .filter(period -> period.at("/asLogged/failureRate").asDouble() > 0)
                .toList();
        assertThat(during.get(0).path("time").asLong()).isEqualTo(MIDNIGHT + 2000);
        assertThat(during)
                .hasSize(25)
                .allSatisfy(
                        period -> assertThat(period.at("/asLogged/failureRate").asDouble())
                                .isEqualTo(0.5));
        assertThat(during.get(0).at("/tailbound/failureRate").asDouble()).isGreaterThan(0.05);
        assertThat(during.get(20).at("/tailbound/mean").asDouble()).isBetween(200.0, 260.0);
        assertThat(result.at("/periods/149/tailbound/mean").asDouble()).isBetween(100.0, 110.0);
        assertThat(backtest("tau=400&failedWhen=status=503", log).path("suggestions"))
                .hasToString("[\"timeColumn=time\"]");
    }

    @Test
    void anArmGainsNothingForATimeWhenTheLogLacksIt() {
        JsonNode result = backtest(
                "tau=900&timeColumn=time",
                log("time,arm,loss", 4000, call -> call + (call >= 3000 && call % 2 == 0 ? ",new,100" : ",old,500")));

        assertThat(result.at("/results/0/served/mean").asDouble()).isBetween(400.0, 410.0);
        assertThat(warningsOf(result)).anyMatch(warning -> warning.contains("no calls to \"new\""));
    }

    @Test
    void theFilesWarningsComeFirst() {
        JsonNode result = backtest(
                "tau=900",
                log(
                        "arm,loss,status",
                        300,
                        call -> call % 3 == 0 ? "flaky,3,503" : call % 3 == 1 ? "flaky,200,200" : "good,180,200"));

        assertThat(warningsOf(result).get(0)).contains("\"status\"", "failedWhen");
    }

    @Test
    void aLogOfOneCallPromisesNothing() {
        JsonNode result = backtest("tau=1", "arm,loss\na,0");

        assertThat(result.at("/saving/meanSavedInterval").isNull()).isTrue();
        assertThat(result.path("conclusion").asString()).endsWith("too few calls to tell whether there is any saving.");
    }

    @ParameterizedTest
    @CsvSource(delimiterString = "=>", textBlock = """
            ''                        => tau is required
            tau=fast                  => tau must be a number
            tau=1e200                 => within ±1e100
            tau=1&alpha=1             => below 1
            tau=0&failedWhen=loss=1   => failureLoss must say
            tau=1&timeColumn=when     => no column is named "when"
            """)
    void aBadRequestNamesItsCause(String query, String cause) {
        assertThat(submit(query, "arm,loss\na,1").expectProblem(400, "invalid-request"))
                .contains(cause);
    }

    @Test
    void theCommandPrintsWhatTheServiceFinds(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("log.csv"), LOPSIDED, UTF_8);
        ObjectNode served = ((ObjectNode) backtest("tau=300&seed=7", LOPSIDED))
                .without(List.of("id", "state", "progress", "createdAt", "error"));

        assertThat(Api.JSON.readTree(command(0, file.toString(), "--tau=300", "--seed=7", "--json")))
                .isEqualTo(served);
        assertThat(command(0, file.toString(), "--tau=300", "--seed=7"))
                .containsSubsequence(
                        "Warning: ", "assumes", served.path("summary").asString(), "p95", "fast", "slow");
        assertThat(command(1, folder.resolve("missing.csv").toString(), "--tau=300"))
                .isEmpty();
    }

    private static String command(int exitCode, String... arguments) {
        StringWriter out = new StringWriter();
        assertThat(BacktestCommand.commandLine()
                        .setOut(new PrintWriter(out, true))
                        .setErr(new PrintWriter(new StringWriter()))
                        .execute(arguments))
                .isEqualTo(exitCode);
        return out.toString();
    }
}
