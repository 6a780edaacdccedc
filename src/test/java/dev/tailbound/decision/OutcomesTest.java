package dev.tailbound.decision;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import dev.tailbound.support.Api;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Trial;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class OutcomesTest {
    private final Api api = TestService.shared().api();
    private final Random random = new Random(1);

    /** The world gives a report's fields, by the arm and the round. */
    private List<String> play(Trial trial, int rounds, BiFunction<String, Integer, String> world) {
        Trial quick = trial.on(api.unchecked());
        List<String> arms = new ArrayList<>();
        while (arms.size() < rounds) {
            List<String> reports = new ArrayList<>();
            for (JsonNode decision : quick.decideMany(20)) {
                reports.add(report(decision, world.apply(Trial.arm(decision), arms.size())));
                arms.add(Trial.arm(decision));
            }
            assertThat(quick.post("/losses/batch", "{'losses': " + reports + "}")
                            .expect(200)
                            .findValuesAsString("status"))
                    .containsOnly("recorded");
        }
        return arms;
    }

    private static String report(JsonNode decision, String fields) {
        return "{'decisionId': '" + decision.path("id").asString() + "', " + fields + "}";
    }

    private String around(double mean) {
        return "'loss': " + mean * (1 + 0.1 * random.nextGaussian());
    }

    @Test
    void anArmThatFailsAFifthOfItsCallsAtOnceDoesNotWin() {
        Trial trial = api.create("'arms': ['a', 'b'], 'tau': 600");

        List<String> arms = play(
                trial,
                1000,
                (arm, round) -> arm.equals("b")
                        ? around(300)
                        : random.nextDouble() < 0.2 ? "'failed': true, 'loss': 3" : around(200));

        assertThat(Trial.share(arms.subList(500, 1000), "b")).isGreaterThan(0.9);
        assertThat(trial.armStatus("a").path("risk").asDouble()).isCloseTo(1800, within(1.0));
    }

    @ParameterizedTest
    @ValueSource(ints = {5, 30, 1000})
    void oneFailureDoesNotUnseatTheBestArm(int at) {
        Trial trial = api.create("'arms': ['a', 'b'], 'tau': 600");
        AtomicInteger calls = new AtomicInteger();

        List<String> arms = play(
                trial,
                at + 1000,
                (arm, round) ->
                        arm.equals("b") ? around(300) : calls.incrementAndGet() == at ? "'failed': true" : around(200));

        assertThat(Trial.share(arms.subList(at, at + 1000), "a")).isGreaterThan(at < 100 ? 0.8 : 0.97);
        assertThat(trial.armStatus("a").path("failed").asInt()).isEqualTo(1);
    }

    @Test
    void theCallsBeforeTheFirstFailureCountAsFreeOfErrors() {
        String definition = "'arms': ['a'], 'tau': 600, 'budgets': [{'metric': 'error', 'alpha': 0, 'tau': 0.05}]";
        Trial live = api.create(definition);
        Trial imported = api.create(definition);

        play(live, 100, (arm, round) -> round == 90 ? "'failed': true" : around(200));
        imported.post(
                        "/history",
                        "{'observations': [" + "{'arm': 'a', 'loss': 200}, ".repeat(99)
                                + "{'arm': 'a', 'failed': true}]}")
                .expect(200);

        assertThat(List.of(live, imported))
                .allSatisfy(trial -> assertThat(
                                trial.armStatus("a").at("/metrics/error/mean").asDouble())
                        .isCloseTo(0.01, within(1e-9)));
    }

    @Test
    void aResetForgetsTheFailuresInTheEvidenceButNotTheirCount() {
        Trial trial = api.create("'arms': ['a'], 'tau': 600, 'failureLoss': 150");
        play(trial, 20, (arm, round) -> "'failed': true");

        trial.post("/resets", "{'arms': ['a']}").expect(200);
        play(trial, 20, (arm, round) -> around(200));

        assertThat(trial.armStatus("a").path("failureRate").asDouble()).isZero();
        assertThat(trial.armStatus("a").path("failed").asInt()).isEqualTo(20);
    }

    @Test
    void anArmRestsAfterA429AndThenLeadsAgainAtOnce() {
        Trial trial = api.create("'arms': ['a', 'b'], 'tau': 600");
        play(trial, 300, (arm, round) -> around(arm.equals("a") ? 200 : 300));
        JsonNode before = trial.armStatus("a");
        List<JsonNode> made = trial.decideMany(2);

        trial.post("/losses", report(made.get(0), "'failed': true, 'retryAfter': 0.2"))
                .expect(201);
        await().until(() -> Trial.arm(trial.decide()).equals("a"));
        assertThat(trial.decideMany(10)).extracting(Trial::arm).containsOnly("a");
        trial.post("/losses", report(made.get(1), "'failed': true, 'retryAfter': 3600"))
                .expect(201);

        assertThat(trial.on(TestService.replica().api()).decideMany(20))
                .extracting(Trial::arm)
                .containsOnly("b");
        JsonNode after = trial.armStatus("a");
        assertThat(List.of("mean", "risk", "evidence", "failureRate"))
                .allSatisfy(field -> assertThat(after.path(field)).isEqualTo(before.path(field)));
        assertThat(after.path("failed").asInt()).isEqualTo(2);
        assertThat(trial.status().at("/served/recent/failureRate").asDouble()).isCloseTo(2.0 / 302, within(1e-9));
    }

    /** The hedge starts after 400 ms and takes 250. */
    @Test
    void anArmThatStallsBehindAHedgeDoesNotLookFast() {
        Trial trial = api.create("'arms': ['a', 'b'], 'tau': 2000");

        List<String> arms = play(
                trial,
                1500,
                (arm, round) -> arm.equals("b")
                        ? around(250)
                        : random.nextDouble() < 0.3 ? "'abandoned': true, " + around(650) : around(150));

        assertThat(Trial.share(arms.subList(750, 1500), "b")).isGreaterThan(0.9);
    }

    @Test
    void eachOutcomeIsLoggedAndMayBeSentTwice() {
        Trial trial = api.create("'arms': ['a'], 'tau': 100, 'budgets': [{'metric': 'error', 'alpha': 0, 'tau': 0.5}]");
        List<JsonNode> made = trial.decideMany(6);
        List<String> fields = List.of(
                "'loss': 50",
                "'failed': true",
                "'loss': 60",
                "'failed': true, 'loss': 700, 'retryAfter': 0",
                "'abandoned': true, 'loss': 5",
                "'abandoned': true, 'loss': 900");
        String batch = "{'losses': "
                + IntStream.range(0, 6)
                        .mapToObj(i -> report(made.get(i), fields.get(i)))
                        .toList() + "}";

        assertThat(trial.post("/losses/batch", batch).expect(200).findValuesAsString("status"))
                .containsOnly("recorded");
        trial.patch("{'tau': 10}").expect(200);
        assertThat(trial.post("/losses/batch", batch).expect(200).findValuesAsString("status"))
                .containsOnly("duplicate");
        trial.post("/losses", report(made.get(1), "'loss': 300")).expect(409);

        assertThat(trial.get("/decisions")
                        .expect(200)
                        .path("decisions")
                        .valueStream()
                        .map(row -> Stream.of(
                                        "/loss", "/metrics/error", "/failed", "/retryAfter", "/abandoned", "/cancelled")
                                .map(field -> row.at(field).asString(""))
                                .collect(Collectors.joining(" "))))
                .containsExactly(
                        "50.0  false  false false",
                        "300.0 1.0 true  false false",
                        "60.0 0.0 false  false false",
                        "700.0 1.0 true 0.0 false false",
                        "  false  true true",
                        "900.0  false  true false");
    }

    @Test
    void percentilesAndTheFailureRateAreThoseOfTheEvidence() {
        Trial trial = api.create("'arms': ['a', 'b'], 'tau': 5000, 'safeguards': false");
        List<String> calls = new ArrayList<>(IntStream.rangeClosed(1, 1000)
                .mapToObj(loss -> "{'arm': 'a', " + (loss > 980 ? "'failed': true" : "'loss': " + loss) + "}")
                .toList());
        Collections.shuffle(calls, random);
        trial.post("/observations", "{'observations': " + calls.subList(0, 500) + "}")
                .expect(200);
        trial.post("/history", "{'observations': " + calls.subList(500, 1000) + "}")
                .expect(200);
        trial.post("/observations", "{'observations': " + Collections.nCopies(20, "{'arm': 'b', 'loss': 7}") + "}")
                .expect(200);

        JsonNode arm = trial.armStatus("a");
        assertThat(arm.path("failed").asInt()).isEqualTo(20);
        assertThat(arm.path("failureRate").asDouble()).isCloseTo(0.02, within(1e-9));
        assertThat(arm.at("/percentiles/p50").asDouble()).isCloseTo(500, within(15.0));
        assertThat(arm.at("/percentiles/p95").asDouble()).isCloseTo(950, within(15.0));
        assertThat(arm.at("/percentiles/p99").asDouble()).isEqualTo(15_000);
        assertThat(trial.armStatus("b").path("percentiles").toString())
                .isEqualTo("{\"p50\":7.0,\"p95\":7.0,\"p99\":null}");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            'tau': -1                                           | 'failed': true                               | tau is not positive
            'tau': 0.5, 'lossRange': {'max': 1}                 | 'failed': true                               | outside lossRange
            'tau': 1, 'riskMeasure': 'mean-variance', 'rho': 1  | 'failed': true                               | not in the losses' unit
            'tau': 1                                            | 'loss': 1, 'retryAfter': 5                   | only with failed
            'tau': 1                                            | 'failed': true, 'retryAfter': 3601           | 3600
            'tau': 1                                            | 'failed': true, 'abandoned': true, 'loss': 1 | cannot go with failed
            'tau': 1                                            | 'abandoned': true                            | is required
            """)
    void whatMakesNoSenseIsRefusedWithTheCause(String settings, String fields, String cause) {
        Trial trial = api.create("'arms': ['a'], " + settings);

        assertThat(trial.post("/losses", report(trial.decide(), fields))
                        .expect(400)
                        .path("detail")
                        .asString())
                .contains(cause);
        assertThat(trial.status().path("losses").asInt()).isZero();
    }
}
