package dev.tailbound.decision;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.support.TestService;
import dev.tailbound.support.Trial;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class FreshDecisionsTest {
    @Test
    void aReplicaDoesNotTrustItsMemoryOfADecisionThatAnotherHasSettled() {
        Trial trial = TestService.shared().api().create("'arms': ['a'], 'tau': 1");
        JsonNode decision = trial.decide();
        trial.on(TestService.replica().api()).report(decision, 1).expect(201);

        trial.report(decision, 2).expectProblem(409, "loss-conflict");

        assertThat(trial.status().path("losses").asInt()).isEqualTo(1);
    }
}
