package dev.tailbound.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.support.Api;
import dev.tailbound.support.Simulation;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Trial;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class SimulationsTest {
    private static final String TWO_ARMS =
            "'arms': [{'key': 'a', 'mean': 0.1, 'stdDev': 0.21}, {'key': 'b', 'samples': [0.1, 0.3, 2.5]}], 'tau': 2";
    private static final String ENDLESS = "{" + TWO_ARMS + ", 'horizon': 1000000, 'runs': 400}";
    private static final String ALL_POLICIES =
            "'policies': ['cvar-ts-empirical', 'cvar-ts-gaussian', 'cvar-ts-paper', 'cvar-ts-paper-narrow', 'mean-ts', 'rc-lcb', 'marab']";

    private final Api api = TestService.shared().api();

    @Test
    void theSameSeedGivesTheSameResultWhateverRunsBeside() {
        String request = "{" + TWO_ARMS + ", 'runs': 10, 'seed': 0}";
        JsonNode alone = Simulation.run(api, request);
        JsonNode beside = Simulation.run(
                TestService.replica().api(),
                request.replace("'runs'", "'policies': ['marab', 'cvar-ts-empirical'], 'runs'"));

        assertThat(beside.at("/results/1")).isEqualTo(alone.at("/results/0"));
        assertThat(Simulation.run(api, request.replace("'seed': 0", "'seed': 1"))
                        .path("results"))
                .isNotEqualTo(alone.path("results"));
        assertThat(alone.at("/instance/arms/1/risk").asDouble()).isEqualTo(2.5);
        assertThat(alone.findValuesAsString("class")).containsExactly("optimal", "infeasible");
        assertThat(Stream.of("/bounds", "/results/0/regret/risk").map(alone::at))
                .allMatch(JsonNode::isNull);
    }

    @Test
    void withFeedbackThatNeverComesEveryPolicyServesEvenly() {
        JsonNode results = Simulation.run(
                        api,
                        "{" + TWO_ARMS + ", " + ALL_POLICIES + ", 'horizon': 100, 'runs': 2, 'feedbackDelay': 100}")
                .path("results");

        assertThat(results).hasSize(7).allSatisfy(result -> {
            assertThat(result.path("overBudgetShare").asDouble()).isEqualTo(0.5);
            assertThat(result.path("lateOptimalShare").asDouble()).isEqualTo(0.5);
            assertThat(result.at("/regret/infeasibility/mean").asDouble()).isEqualTo(50 * (2.5 - 2));
        });
    }

    /** With one arm and one loss of warm-up, the first draw is in the round after that loss arrives. */
    @ParameterizedTest
    @CsvSource({"8, 0", "9, 1"})
    void aLossArrivesAfterExactlyTheDelay(int delay, double runsWithoutADraw) {
        JsonNode done = Simulation.run(
                api,
                "{'arms': [{'key': 'a', 'samples': [0]}], 'tau': 1, 'policies': ['rc-lcb'], 'horizon': 10, 'feedbackDelay': "
                        + delay + "}");

        assertThat(done.at("/results/0/wrongLastDrawRate").asDouble()).isEqualTo(runsWithoutADraw);
    }

    @Test
    void anOrdinaryBanditWalksIntoTheTail() {
        JsonNode done = Simulation.run(
                api,
                "{'arms': [{'key': 'a', 'mean': 10, 'stdDev': 6}, {'key': 'b', 'mean': 12, 'stdDev': 1}], 'tau': 17, 'policies': ['mean-ts', 'cvar-ts-empirical'], 'runs': 30, 'seed': 1}");

        assertThat(done.at("/results/0/overBudgetShare").asDouble()).isGreaterThan(0.8);
        assertThat(done.at("/results/1/overBudgetShare").asDouble()).isLessThan(0.2);
    }

    /** Risks are 10 + 9 against 12 + 1 under the first measure, and 10 + 4.5 against 12 + 0.5 under the second. */
    @ParameterizedTest
    @CsvSource({"mean-variance, rho, 15, 19", "entropic, gamma, 13, 14.5"})
    void theOtherMeasuresRuleOutTheDeceiverLiveAndSimulated(String measure, String parameter, double tau, double risk) {
        String budget = "'riskMeasure': '" + measure + "', '" + parameter + "': 1, 'tau': " + tau;
        JsonNode done = Simulation.run(
                api,
                "{'arms': [{'key': 'a', 'mean': 10, 'stdDev': 3}, {'key': 'b', 'mean': 12, 'stdDev': 1}], " + budget
                        + ", 'policies': ['cvar-ts-empirical', 'cvar-ts-gaussian', 'cvar-ts-paper'], 'horizon': 3000, 'runs': 20, 'seed': 1}");

        assertThat(done.at("/instance/arms/0/risk").asDouble()).isEqualTo(risk);
        for (JsonNode result : done.path("results")) {
            assertThat(result.path("lateOptimalShare").asDouble()).isGreaterThan(0.8);
            Trial live = api.create(
                    "'arms': ['a', 'b'], 'policy': '" + result.path("policy").asString() + "', " + budget);
            assertThat(Trial.share(
                            live.play(3000, 100, Trial.gaussians(1, 10, 3, 12, 1))
                                    .subList(2400, 3000),
                            "b"))
                    .isGreaterThan(0.8);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"'entropic', 'gamma': 1e100", "'mean-variance', 'rho': 1e100", "'cvar-paper', 'alpha': 0.9999"})
    void theLargestNumbersDoNotOverflow(String measure) {
        JsonNode done = Simulation.run(
                api,
                "{'arms': [{'key': 'a', 'mean': 1e100, 'stdDev': 1e100}, {'key': 'b', 'mean': -1e100, 'stdDev': 1}], 'tau': -1e100, 'horizon': 50, 'runs': 5, "
                        + ALL_POLICIES + ", 'riskMeasure': " + measure + "}");

        assertThat(done.at("/instance/optimalArm").asString()).isEqualTo("b");
    }

    @ParameterizedTest
    @CsvSource({
        "1, 0.95, cvar, /bounds",
        "1, 0.5, cvar-paper, /bounds",
        "0, 0.95, cvar-paper, /bounds/infeasibility",
        "200, 0.95, cvar-paper, /bounds/infeasibility"
    })
    void boundsAreNullOutsideTheirTerms(double stdDev, double alpha, String measure, String pointer) {
        List<?> arms = List.of(
                Map.of("key", "a", "mean", 0, "stdDev", 1),
                Map.of("key", "b", "mean", stdDev > 100 ? -20 : 1, "stdDev", stdDev));

        assertThat(Simulation.run(
                                api,
                                Map.of(
                                        "arms",
                                        arms,
                                        "tau",
                                        5,
                                        "alpha",
                                        alpha,
                                        "riskMeasure",
                                        measure,
                                        "horizon",
                                        1,
                                        "runs",
                                        1))
                        .at(pointer)
                        .isNull())
                .isTrue();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'arms': [{'key': 'a'}]                                                   | /arms/0
            'arms': [{'key': 'a', 'mean': 1, 'samples': [1]}]                        | /arms/0
            'arms': [{'key': 'a', 'mean': 1, 'stdDev': -1}]                          | /arms/0/stdDev
            'arms': [{'key': 'a', 'samples': []}]                                    | /arms/0/samples
            'arms': [{'key': 'a', 'samples': [1]}, {'key': 'a', 'samples': [1]}]     | /arms/1/key
            'arms': [{'key': 'a', 'samples': [1]}], 'policies': ['ucb']              | /policies/0
            'arms': [{'key': 'a', 'samples': [1]}], 'horizon': 1000001               | /horizon
            'arms': [{'key': 'a', 'samples': [1]}], 'horizon': 1000000, 'runs': 1000 | /runs
            """)
    void refusesABadScenario(String fields, String pointer) {
        api.post(Simulation.PATH, "{'tau': 1, " + fields + "}").expectInvalid(pointer);
    }

    @Test
    void theQueueIsLimitedAndCancellingFreesTheWorkers() {
        Api elsewhere = TestService.replica().api();
        List<Simulation> queued =
                Stream.generate(() -> Simulation.submit(api, ENDLESS)).limit(20).toList();
        try {
            assertThat(elsewhere.post(Simulation.PATH, ENDLESS).expectProblem(503, "overloaded"))
                    .contains("20 simulations");
            JsonNode running = new Simulation(elsewhere, queued.get(0).id())
                    .awaitUntil(job -> job.path("progress").asDouble() > 0);
            assertThat(running.path("state").asString()).isEqualTo("running");
            assertThat(api.get(Simulation.PATH)
                            .expect(200)
                            .at("/simulations/0/state")
                            .asString())
                    .isEqualTo("queued");
        } finally {
            queued.forEach(Simulation::delete);
        }

        queued.get(0).get().expectProblem(404, "simulation-not-found");
        assertThat(Simulation.run(api, "{" + TWO_ARMS + ", 'runs': 1}")
                        .path("progress")
                        .asDouble())
                .isEqualTo(1);
    }

    @Test
    void aJobThatKeepsKillingItsReplicaFails() {
        String id = UUID.randomUUID().toString();
        TestService.shared()
                .database()
                .jdbc()
                .update(
                        "INSERT INTO simulation (id, created_at, state, progress, scenario, lease_until, attempts) VALUES (?::uuid, now(), 'running', 0.5, '{}', now(), 3)",
                        id);

        JsonNode failed = new Simulation(api, id)
                .awaitUntil(job -> job.path("state").asString().equals("failed"));

        assertThat(failed.path("error").asString()).contains("Replicas died");
    }
}
