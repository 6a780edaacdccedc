package dev.tailbound.decision;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.tailbound.support.Api;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Together;
import dev.tailbound.support.Trial;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class CancelTest {
    private final Api api = TestService.shared().api();

    @Test
    void aCancelledDecisionStaysInTheLogAndTeachesNothing() {
        Trial trial = api.create("'arms': ['a'], 'tau': 1");
        JsonNode decision = trial.decide();

        trial.cancel(decision).expect(204);
        trial.on(TestService.replica().api()).cancel(decision).expect(204);

        assertThat(trial.report(decision, 1).expectProblem(409, "loss-expired")).contains("cancelled");
        assertThat(trial.post("/losses/batch", Map.of("losses", List.of(Trial.loss(decision, 1))))
                        .expect(200)
                        .findValuesAsString("status"))
                .containsExactly("expired");
        for (JsonNode counts : List.of(trial.status(), trial.armStatus("a"))) {
            assertThat(Stream.of("decisions", "cancelled", "pending", "losses")
                            .map(name -> counts.path(name).asInt()))
                    .containsExactly(1, 1, 0, 0);
        }
        JsonNode logged = trial.get("/decisions").expect(200).at("/decisions/0");
        assertThat(logged.path("cancelled").asBoolean()).isTrue();
        assertThat(logged.path("loss").isNull()).isTrue();
        String export = trial.with("Accept", "text/csv").get("/decisions").body();
        assertThat(export)
                .contains(",cancelled,segment,failed,retryAfter,abandoned\r\n")
                .endsWith(",true,,false,,false\r\n");
        assertThat(trial.importCsv(export).expect(200).path("imported").asInt()).isZero();
    }

    @Test
    void aDecisionWithALossOrOfAnotherExperimentCannotBeCancelled() {
        Trial trial = api.create("'arms': ['a'], 'tau': 1");
        JsonNode decision = trial.decide();
        trial.report(decision, 1).expect(201);

        trial.cancel(decision).expectProblem(409, "loss-conflict");
        trial.cancel(api.create("'arms': ['a'], 'tau': 1").decide()).expectProblem(404, "decision-not-found");
        api.delete(trial.path() + "/decisions/none").expectProblem(404, "decision-not-found");
    }

    @Test
    void aCancellationAndALossRaceToOneWinner() {
        Trial trial = api.unchecked().create("'arms': ['a'], 'tau': 1");
        Trial elsewhere = trial.on(TestService.replica().api().unchecked());

        for (JsonNode decision : trial.decideMany(20)) {
            assertThat(Together.run(
                            2, side -> (side == 0 ? trial.cancel(decision) : elsewhere.report(decision, 1)).status()))
                    .isIn(List.of(204, 409), List.of(409, 201));
        }
        assertThat(trial.status().path("pending").asInt()).isZero();
    }

    @Test
    void aTimeoutPassesOverACancelledDecisionAndCannotBeCancelledItself() {
        Trial trial = api.create("'arms': ['a'], 'tau': 1");
        List<JsonNode> decisions = trial.decideMany(2);
        trial.cancel(decisions.get(0)).expect(204);

        trial.patch("{'lossTimeout': 'PT0.001S', 'timeoutLoss': 9}").expect(200);

        await().until(() -> trial.status().path("pending").asInt() == 0);
        assertThat(trial.status().path("timedOut").asInt()).isEqualTo(1);
        trial.cancel(decisions.get(1)).expectProblem(409, "loss-expired");
    }

    @Test
    void cancelledDecisionsDoNotMakeAnArmSilent() {
        Trial trial = api.create("'arms': ['a'], 'tau': 1");
        List<JsonNode> decisions = trial.decideMany(12);
        assertThat(trial.armStatus("a").path("health").asString()).isEqualTo("silent");

        decisions.forEach(decision -> trial.cancel(decision).expect(204));

        assertThat(trial.armStatus("a").path("health").asString()).isEqualTo("learning");
    }
}
