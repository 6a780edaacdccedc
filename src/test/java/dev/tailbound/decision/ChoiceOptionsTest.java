package dev.tailbound.decision;

import static dev.tailbound.support.Trial.gaussians;
import static dev.tailbound.support.Trial.share;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tailbound.support.Api;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Together;
import dev.tailbound.support.Trial;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class ChoiceOptionsTest {
    private final Api api = TestService.shared().api();

    @Test
    void theRuleAndTheFallbackWorkWithinASubsetAndLeaveTheLastDrawAlone() {
        Trial trial = api.create("'arms': ['a', 'b', 'c', 'd'], 'tau': 17, 'safeguards': false");
        trial.play(1000, 1000, gaussians(1, 8, 1, 12, 1, 10, 8, 20, 1));
        trial.decide();

        assertThat(among(trial, "'b', 'c', 'd'")).containsOnly("b within-budget");
        assertThat(among(trial, "'c', 'd'")).containsOnly("d least-risk");
        assertThat(trial.status().at("/feasibility/lastDraw").asBoolean()).isTrue();
    }

    private static Stream<String> among(Trial trial, String arms) {
        return trial.post("/decisions/batch", "{'count': 100, 'eligibleArms': [" + arms + "]}")
                .expect(201)
                .path("decisions")
                .valueStream()
                .map(decision ->
                        Trial.arm(decision) + " " + decision.path("reason").asString());
    }

    @Test
    void warmUpSharesEvenlyWithinSubsetsThatAlternate() {
        Trial trial = api.unchecked().create("'arms': ['a', 'b', 'c', 'd'], 'tau': 1");

        List<String> arms = IntStream.range(0, 400)
                .mapToObj(call -> Trial.arm(
                        trial.decide(call % 2 == 0 ? "{'eligibleArms': ['a', 'b']}" : "{'eligibleArms': ['d', 'c']}")))
                .toList();

        assertThat(arms).startsWith("a", "c", "b", "d");
        assertThat(Stream.of("a", "b", "c", "d"))
                .allSatisfy(arm -> assertThat(share(arms, arm)).isCloseTo(0.25, within(0.07)));
        trial.post("/decisions", "{'eligibleArms': []}").expectInvalid("/eligibleArms");
        trial.post("/decisions", "{'eligibleArms': ['a', 'z']}").expectInvalid("/eligibleArms/1");
    }

    @Test
    void aSubjectKeepsItsArmWhileThatIsEligibleAndEachCallIsItsOwnDecision() {
        Trial trial = api.create("'arms': ['a', 'b'], 'tau': 1, 'sticky': true");
        Trial elsewhere = trial.on(TestService.replica().api());

        List<JsonNode> calls =
                Together.run(10, index -> (index % 2 == 0 ? trial : elsewhere).decide("{'subject': 'Zoë'}"));

        assertThat(calls).extracting(Trial::arm).containsOnly("a");
        assertThat(calls)
                .extracting(call -> call.path("reason").asString())
                .containsOnlyOnce("warm-up")
                .containsOnly("warm-up", "sticky");
        trial.reportAll(calls, arm -> 1);
        assertThat(Trial.arm(trial.decide("{'subject': 'Zoë', 'eligibleArms': ['b']}")))
                .isEqualTo("b");
        assertThat(Trial.arm(elsewhere.decide("{'subject': 'Zoë'}"))).isEqualTo("b");
    }

    @Test
    void aLossOutsideTheRangeIsRefusedEverywhere() {
        Trial trial = api.create("'arms': ['a'], 'tau': 1, 'lossRange': {'min': 0, 'max': 10}");
        JsonNode decision = trial.decide();

        assertThat(trial.report(decision, 10.5).expectInvalid("/loss")).contains("10.5", "0 to 10");
        assertThat(trial.post("/losses/batch", Map.of("losses", List.of(Trial.loss(decision, -1))))
                        .expect(200)
                        .at("/results/0/status")
                        .asString())
                .isEqualTo("invalid");
        trial.post("/history", "{'observations': [{'arm': 'a', 'loss': 11}]}").expectInvalid("/observations/0/loss");
        assertThat(trial.importCsv("arm,loss\na,11").expectProblem(400, "invalid-request"))
                .contains("line 2", "lossRange");
        trial.report(decision, 10).expect(201);
    }
}
