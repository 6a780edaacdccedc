package dev.tailbound.decision;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.support.Api;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Trial;
import java.util.List;
import org.junit.jupiter.api.Test;

class TriedArmsTest {
    private final Api api = TestService.shared().api();

    private static List<String> failOver(Trial trial, int calls, String tried) {
        return trial.post("/decisions/batch", "{'count': %d, 'triedArms': [%s]}".formatted(calls, tried))
                .expect(201)
                .findValuesAsString("arm");
    }

    @Test
    void failoversFillTheOtherArmsToTheirLimitsAndNoFurther() {
        Trial trial = api.create("""
                'arms': ['a', 'b', 'c'], 'tau': 900, 'lossTimeout': 'PT1H', 'timeoutLoss': 1000,
                'limits': {'b': {'maxInFlight': 4}, 'c': {'maxRate': {'calls': 10, 'per': 'PT1H'}}}""");

        List<String> arms = failOver(trial, 30, "'a'");

        assertThat(arms).hasSize(14).containsOnly("b", "c");
        assertThat(arms).filteredOn("b"::equals).hasSize(4);
        assertThat(failOver(trial, 30, "'a'")).isEmpty();
        assertThat(trial.post("/decisions", "{'triedArms': ['a']}").expectProblem(409, "arm-conflict"))
                .contains("triedArms");
        assertThat(trial.status().path("decisions").asInt()).isEqualTo(14);
    }

    @Test
    void aPinHoldsUntilItsArmHasBeenTried() {
        Trial trial = api.create("'arms': ['a', 'b', 'c'], 'tau': 900");
        trial.patch("{'pinnedArm': 'b'}").expect(200);

        assertThat(failOver(trial, 4, "'a'")).containsExactly("b", "b", "b", "b");
        assertThat(failOver(trial, 4, "'b'")).hasSize(4).containsOnly("a", "c");
        assertThat(failOver(trial, 4, "'a', 'b', 'c'")).isEmpty();
    }

    @Test
    void aFailoverKeepsToTheEligibleArmsAndLeavesAStickySubjectWhereItWas() {
        Trial trial = api.create("'arms': ['a', 'b', 'c'], 'tau': 900, 'sticky': true");
        assertThat(Trial.arm(trial.decide("{'subject': 'x'}"))).isEqualTo("a");

        assertThat(Trial.arm(trial.decide("{'subject': 'x', 'eligibleArms': ['a', 'c'], 'triedArms': ['a']}")))
                .isEqualTo("c");

        assertThat(Trial.arm(trial.decide("{'subject': 'x'}"))).isEqualTo("a");
    }

    @Test
    void theTriedArmsAreCheckedAndBelongToTheIdempotentRequest() {
        Trial trial = api.create("'arms': ['a', 'b'], 'tau': 900").with("Idempotency-Key", "once");

        trial.post("/decisions", "{'triedArms': ['a', 'z']}").expectInvalid("/triedArms/1");
        assertThat(trial.decide("{'triedArms': ['a']}")).isEqualTo(trial.decide("{'triedArms': ['a']}"));
        trial.post("/decisions", "{'triedArms': ['b']}").expectProblem(422, "idempotency-key-reused");
    }
}
