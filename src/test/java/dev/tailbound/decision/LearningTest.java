package dev.tailbound.decision;

import static dev.tailbound.support.Trial.gaussians;
import static dev.tailbound.support.Trial.share;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tailbound.support.Reply;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Together;
import dev.tailbound.support.Trial;
import java.util.Collections;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

@ParameterizedClass
@ValueSource(strings = {"cvar-ts-empirical", "cvar-ts-gaussian"})
class LearningTest {
    private final String policy;

    LearningTest(String policy) {
        this.policy = policy;
    }

    private Trial create(String fields) {
        return TestService.shared().api().create(fields + ", 'policy': '" + policy + "'");
    }

    @Test
    void oneArmHasOneLossAndAnotherNone() {
        Trial trial = create("'arms': ['a', 'b'], 'tau': 5");
        trial.report(trial.decide(), 3).expect(201);

        assertThat(trial.decideMany(10))
                .allMatch(decision -> decision.path("reason").asString().equals("warm-up"));
        JsonNode status = trial.status();
        assertThat(status.at("/arms/0/mean").asDouble()).isEqualTo(3);
        assertThat(Stream.of(
                                "/arms/0/stdDev",
                                "/arms/1/mean",
                                "/feasibility/flag",
                                "/feasibility/probability",
                                "/recommendedArm",
                                "/regret/risk")
                        .map(status::at))
                .allMatch(JsonNode::isNull);
        assertThat(status.path("pending").asLong()).isEqualTo(10);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.1, 0, -1e100, 1e100})
    void aConstantLossIsExactlyItsOwnRisk(double loss) {
        Trial trial = create("'arms': ['a', 'b'], 'tau': " + loss);
        trial.play(200, 4, arm -> loss);

        assertThat(trial.decide().path("reason").asString()).isEqualTo("within-budget");
        JsonNode arm = trial.armStatus("a");
        assertThat(Stream.of("/mean", "/risk", "/riskInterval/0", "/riskInterval/1")
                        .map(field -> arm.at(field).asDouble()))
                .containsOnly(loss);
        assertThat(arm.path("stdDev").asDouble()).isZero();
        assertThat(trial.status().at("/feasibility/probability").asDouble()).isEqualTo(1);
    }

    @Test
    void aSingleArm() {
        Trial trial = create("'arms': ['a'], 'tau': 10");

        assertThat(trial.play(40, 4, gaussians(1, 0, 1))).containsOnly("a");
        assertThat(trial.armStatus("a").path("selectionProbability").asDouble()).isEqualTo(1);
        assertThat(trial.status().at("/regret/suboptimality").asDouble()).isZero();
    }

    @Test
    void withoutFeedbackEachArmGetsAnEvenShare() {
        List<String> arms = create("'arms': ['a', 'b', 'c'], 'tau': 1").decideMany(300).stream()
                .map(Trial::arm)
                .toList();

        assertThat(arms).startsWith("a", "b", "c", "a", "b", "c");
        assertThat(Stream.of("a", "b", "c").map(arm -> Collections.frequency(arms, arm)))
                .containsOnly(100);
    }

    @ParameterizedTest
    @ValueSource(doubles = {2, 0.5})
    void tiesFavourNoArm(double tau) {
        List<String> arms = create("'arms': ['a', 'b', 'c'], 'tau': " + tau).play(3000, 100, arm -> 1.0);

        // Four standard errors.
        assertThat(Stream.of("a", "b", "c"))
                .allSatisfy(arm -> assertThat(share(arms, arm)).isCloseTo(1.0 / 3, within(0.035)));
    }

    @Test
    void negativeLossesAndBudgets() {
        Trial trial = create("'arms': ['a', 'b'], 'tau': -2");

        assertThat(share(trial.play(500, 10, gaussians(1, -10, 1, -5, 1)), "a")).isGreaterThan(0.9);
        assertThat(trial.status().path("recommendedArm").asString()).isEqualTo("a");
    }

    @ParameterizedTest
    @CsvSource({"1e-6, 0", "1e6, 0", "1, 1e9"})
    void theUnitChangesNothing(double scale, double shift) {
        List<String> plain = playWithADeceiver(1, 0);
        List<String> moved = playWithADeceiver(scale, shift);

        assertThat(share(moved.subList(800, 1000), "b")).isGreaterThan(0.9);
        assertThat(share(moved, "b")).isCloseTo(share(plain, "b"), within(0.02));
    }

    /** CVaRs are 20.3, 14.1 and 16.1 against a budget of 17. */
    private List<String> playWithADeceiver(double scale, double shift) {
        ToDoubleFunction<String> losses = gaussians(1, 10, 5, 12, 1, 14, 1);
        return create("'arms': ['a', 'b', 'c'], 'tau': " + (17 * scale + shift))
                .play(1000, 10, arm -> losses.applyAsDouble(arm) * scale + shift);
    }

    @Test
    void withNoArmWithinBudgetTheLeastRiskyIsServed() {
        Trial trial = create(
                "'arms': ['a', 'b'], 'tau': 5, 'truth': {'a': {'mean': 10, 'stdDev': 5}, 'b': {'mean': 12, 'stdDev': 1}}");
        List<String> arms = trial.play(1500, 10, gaussians(1, 10, 5, 12, 1));

        assertThat(share(arms.subList(1000, 1500), "b")).isGreaterThan(0.9);
        JsonNode status = trial.status();
        assertThat(Stream.of("flag", "lastDraw")
                        .map(field -> status.path("feasibility").path(field).toString()))
                .containsOnly("false");
        assertThat(status.path("recommendedArm").asString()).isEqualTo("b");
        assertThat(status.at("/regret/basis").asString()).isEqualTo("truth");
        assertThat(status.at("/regret/risk").asDouble())
                .isCloseTo(Collections.frequency(arms, "a") * (4 * 2.0627128075074257 - 2), within(1e-6));
        assertThat(Stream.of("/regret/suboptimality", "/regret/infeasibility").map(status::at))
                .allMatch(JsonNode::isNull);
        assertThat(trial.decide().path("reason").asString()).isEqualTo("least-risk");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                ", 'loss': 'NaN'",
                ", 'loss': 1e999",
                ", 'loss': 1e200",
                ", 'loss': -1e200",
                ", 'loss': null",
                "",
                ", 'loss': '1'",
                ", 'loss': 1, 'loss': 1"
            })
    void aBadLossChangesNothing(String loss) {
        Trial trial = create("'arms': ['a'], 'tau': 1");
        JsonNode decision = trial.decide();
        Reply before = trial.get("/status");

        trial.post("/losses", "{'decisionId': '" + decision.path("id").asString() + "'" + loss + "}")
                .expectInvalid("/loss");

        assertThat(trial.status()).isEqualTo(before.json());
        trial.with("If-None-Match", before.header("ETag")).get("/status").expect(304);
        trial.report(decision, 1).expect(201);
    }

    @Test
    void theSameLossSentTwentyTimesAtOnceCountsOnce() {
        Trial trial = create("'arms': ['a'], 'tau': 1");
        JsonNode decision = trial.decide();

        assertThat(Together.run(20, index -> trial.report(decision, 0.25).status()))
                .containsOnlyOnce(201)
                .containsOnly(200, 201);
        assertThat(trial.report(decision, 0.5).expectProblem(409, "loss-conflict"))
                .contains("0.25");
        assertThat(trial.armStatus("a").path("losses").asLong()).isEqualTo(1);
        assertThat(trial.armStatus("a").path("mean").asDouble()).isEqualTo(0.25);
    }
}
