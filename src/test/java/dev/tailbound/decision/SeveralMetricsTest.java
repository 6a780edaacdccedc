package dev.tailbound.decision;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import dev.tailbound.support.Api;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Trial;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class SeveralMetricsTest {
    private static final String AIM =
            "'arms': ['a', 'b'], 'tau': 10, 'minimize': 'cost', 'budgets': [{'metric': 'error', 'alpha': 0, 'tau': 0.1}]";

    private final Api api = TestService.shared().api();

    private static Map<String, Object> report(JsonNode decision, double loss, Map<String, ?> metrics) {
        return Map.of("decisionId", decision.path("id").asString(), "loss", loss, "metrics", metrics);
    }

    /** Batches go to the two replicas in turn, so that each has to read what the other stored. */
    private static List<String> play(Trial trial, int rounds, Function<String, Map<String, ?>> metricsOfArm) {
        List<String> arms = new ArrayList<>();
        while (arms.size() < rounds) {
            Trial replica = trial.on(
                    (arms.size() % 40 == 0 ? trial.api() : TestService.replica().api()).unchecked());
            List<JsonNode> made = replica.decideMany(20);
            replica.post(
                            "/losses/batch",
                            Map.of(
                                    "losses",
                                    made.stream()
                                            .map(decision ->
                                                    report(decision, 1, metricsOfArm.apply(Trial.arm(decision))))
                                            .toList()))
                    .expect(200);
            made.forEach(decision -> arms.add(Trial.arm(decision)));
        }
        return arms;
    }

    @Test
    void aReportIsLoggedWholeAndRepeatsOnlyWithTheSameMetrics() {
        Trial trial = api.create(AIM);
        JsonNode decision = trial.decide();

        assertThat(trial.post("/losses", report(decision, 1, Map.of("cots", 2))).expectInvalid("/metrics/cots"))
                .contains("\"cost\"");
        trial.post("/losses", report(decision, 1, Map.of("cost", 2))).expect(201);
        trial.post("/losses", report(decision, 1, Map.of("cost", 2))).expect(200);
        trial.post("/losses", report(decision, 1, Map.of("cost", 2, "error", 0)))
                .expectProblem(409, "loss-conflict");
        trial.report(decision, 1).expectProblem(409, "loss-conflict");

        assertThat(trial.get("/decisions")
                        .expect(200)
                        .at("/decisions/0/metrics")
                        .toString())
                .isEqualTo("{\"cost\":2.0}");
        assertThat(trial.with("Accept", "text/csv").get("/decisions").body().lines())
                .satisfiesExactly(
                        header ->
                                assertThat(header).endsWith(",metrics.error,metrics.cost,failed,retryAfter,abandoned"),
                        row -> assertThat(row).endsWith(",,2.0,false,,false"));
        assertThat(trial.armStatus("a").path("metrics").findValuesAsString("count"))
                .containsExactly("0", "1");
    }

    @Test
    void anOutageInAnotherMetricMovesTheTrafficAndEnds() {
        Trial trial = api.create(AIM);
        Function<String, Map<String, ?>> healthy = arm -> Map.of("cost", arm.equals("a") ? 1 : 2, "error", 0);
        assertThat(Trial.share(play(trial, 600, healthy), "a")).isGreaterThan(0.9);

        List<String> during = play(trial, 400, arm -> arm.equals("a") ? Map.of("error", 1) : healthy.apply(arm));
        assertThat(Collections.frequency(during, "a")).isLessThan(30);
        assertThat(trial.armStatus("a").path("ruledOutBy").asString()).isEqualTo("error");
        assertThat(trial.armStatus("a").path("health").asString()).isEqualTo("down");
        assertThat(trial.get("/incidents").expect(200).at("/incidents/0/metric").asString())
                .isEqualTo("error");

        assertThat(Trial.share(play(trial, 800, healthy).subList(600, 800), "a"))
                .isGreaterThan(0.9);
        assertThat(trial.get("/timeline")
                        .expect(200)
                        .at("/points/50/arms/0/metrics/cost/mean")
                        .asDouble())
                .isEqualTo(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"cost", "error"})
    void anArmThatNeverReportsAMetricDoesNotLookGood(String lacking) {
        Trial trial = api.create(AIM);
        Map<String, Integer> partial = new HashMap<>(Map.of("cost", 0, "error", 0));
        partial.remove(lacking);

        List<String> served = play(trial, 400, arm -> arm.equals("a") ? partial : Map.of("cost", 5, "error", 0));

        assertThat(Trial.share(served, "a")).isLessThan(0.06);
        assertThat(trial.status().path("recommendedArm").asString()).isEqualTo("b");
        assertThat(trial.armStatus("a").at("/metrics/" + lacking + "/count").asInt())
                .isZero();
    }

    @Test
    void theFlagCoversEveryBudgetAndFollowsAPatch() {
        Trial trial = api.create(AIM);
        List<?> rows = IntStream.range(0, 2000)
                .mapToObj(row -> Map.of(
                        "arm",
                        row % 2 == 0 ? "a" : "b",
                        "loss",
                        1,
                        "metrics",
                        Map.of("cost", 1 + row % 2, "error", row % 10 < 2 ? 1 : 0)))
                .toList();
        trial.post("/history", Map.of("observations", rows)).expect(200);
        assertThat(trial.status().at("/feasibility/flag").asBoolean()).isFalse();

        trial.patch("{'budgets': [{'metric': 'cost', 'tau': 1}]}").expectInvalid("/budgets/0/metric");
        assertThat(trial.patch("{'budgets': [{'metric': 'error', 'tau': 0.3}]}")
                        .expect(200)
                        .at("/budgets/0/alpha")
                        .asDouble())
                .isZero();
        assertThat(trial.status().at("/feasibility/flag").asBoolean()).isTrue();
        assertThat(trial.armStatus("a").at("/metrics/error/risk").asDouble()).isCloseTo(0.2, within(1e-12));
        api.post("/v1/experiments", "{'key': '" + trial.key() + "', " + AIM + "}")
                .expect(200);
    }

    @Test
    void aTimeoutGetsItsMetrics() {
        Trial trial =
                api.create(AIM + ", 'lossTimeout': 'PT0.001S', 'timeoutLoss': 99, 'timeoutMetrics': {'error': 1}");
        trial.decide();

        await().atMost(Duration.ofMinutes(1))
                .until(() -> trial.status().path("timedOut").asInt() == 1);
        assertThat(trial.armStatus("a").at("/metrics/error/mean").asDouble()).isEqualTo(1);
    }

    @Test
    void anExperimentWithoutMetricsOrSegmentsStoresNothingForThem() {
        Trial trial = api.create("'arms': ['a'], 'tau': 1");
        trial.play(20, 20, arm -> 1);
        trial.post("/losses", report(trial.decide(), 1, Map.of("error", 0))).expectInvalid("/metrics/error");

        assertThat(TestService.shared()
                        .database()
                        .jdbc()
                        .queryForList(
                                "SELECT part FROM learner_part JOIN experiment ON id = experiment_id WHERE key = ?",
                                trial.key()))
                .isEmpty();
    }
}
