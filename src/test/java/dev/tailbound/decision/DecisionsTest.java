package dev.tailbound.decision;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tailbound.support.Api;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Together;
import dev.tailbound.support.Trial;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.ToDoubleFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class DecisionsTest {
    private final Api api = TestService.shared().api();

    @ParameterizedTest
    @ValueSource(ints = {1, 30})
    void oneWildLowLossDoesNotKeepTheOthersInPlay(int nth) {
        Trial trial = api.create("'arms': ['a', 'b', 'c'], 'tau': 30");
        ToDoubleFunction<String> losses = Trial.gaussians(1, 10, 1, 12, 1, 14, 1);
        AtomicInteger lossesOfBest = new AtomicInteger();

        List<String> arms = trial.play(
                1500,
                10,
                arm -> arm.equals("a") && lossesOfBest.incrementAndGet() == nth ? -1e9 : losses.applyAsDouble(arm));

        assertThat(Trial.share(arms.subList(1000, 1500), "a")).isGreaterThan(0.97);
    }

    @Test
    void aDecisionReadsBackWithItsLoss() {
        Trial trial = api.create("'arms': ['a'], 'tau': 1");
        JsonNode decision = trial.decide("{'subject': 'Zoë'}");
        String path = "/decisions/" + decision.path("id").asString();
        assertThat(trial.get(path).expect(200).path("loss").isNull()).isTrue();

        trial.report(decision, -212.5).expect(201);

        JsonNode logged = trial.get(path).expect(200);
        assertThat(logged.properties()).containsAll(decision.properties());
        assertThat(logged.path("loss").asDouble()).isEqualTo(-212.5);
        assertThat(logged.path("subject").asString()).isEqualTo("Zoë");
        trial.get("/decisions/nonsense").expectProblem(404, "decision-not-found");
    }

    @Test
    void eachLossOfABatchStandsAlone() {
        Trial trial = api.create("'arms': ['a'], 'tau': 1");
        List<JsonNode> made = trial.decideMany(2);
        JsonNode foreign = api.create("'arms': ['a'], 'tau': 1").decide();

        JsonNode results = trial.post(
                        "/losses/batch",
                        Map.of(
                                "losses",
                                List.of(
                                        Trial.loss(made.get(0), 1),
                                        Trial.loss(made.get(0), 1),
                                        Trial.loss(made.get(0), 2),
                                        Trial.loss(foreign, 1),
                                        Trial.loss(made.get(1), 1e200),
                                        7,
                                        Trial.loss(made.get(1), 3))))
                .expect(200)
                .path("results");

        assertThat(results.findValuesAsString("status"))
                .containsExactly("recorded", "duplicate", "conflict", "unknown", "invalid", "invalid", "recorded");
        assertThat(results.at("/4/decisionId")).isEqualTo(made.get(1).path("id"));
        assertThat(trial.armStatus("a").path("mean").asDouble()).isEqualTo(2);
    }

    @Test
    void concurrentDecisionsGetRoundsWithoutGaps() {
        Trial trial = api.unchecked().create("'arms': ['a', 'b'], 'tau': 1");

        List<List<Long>> rounds = Together.run(
                16,
                client -> Stream.generate(trial::decide)
                        .limit(25)
                        .map(decision -> decision.path("round").asLong())
                        .toList());

        assertThat(rounds.stream().flatMap(List::stream).sorted())
                .containsExactlyElementsOf(
                        LongStream.rangeClosed(1, 400).boxed().toList());
    }

    @Test
    void thePapersPolicyStartsWithEachArmOnce() {
        Trial trial = api.create("'arms': ['a', 'b'], 'tau': 100, 'policy': 'cvar-ts-paper'");

        assertThat(trial.play(2, 1, arm -> 1)).containsExactly("a", "b");
        assertThat(trial.decide().path("reason").asString()).isEqualTo("within-budget");
        assertThat(trial.armStatus("a").path("risk").asDouble()).isCloseTo(19, within(1e-9));
    }
}
