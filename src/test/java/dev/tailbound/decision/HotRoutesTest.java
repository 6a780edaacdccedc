package dev.tailbound.decision;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.tailbound.support.Api;
import dev.tailbound.support.Reply;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Trial;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class HotRoutesTest {
    private final Api api = TestService.shared().api();

    /** The first two take the short way, and the last takes Spring's. */
    @ParameterizedTest
    @ValueSource(strings = {"*/*", "application/json", "application/json, text/plain, */*"})
    void bothWaysAnswerAlike(String accept) {
        Trial trial = api.create("'arms': ['Zürich'], 'tau': 1").with("Accept", accept);

        Reply made = trial.post("/decisions", Map.of());
        JsonNode decision = made.expect(201);

        assertThat(Trial.arm(decision)).isEqualTo("Zürich");
        assertThat(made.header("Content-Type")).isEqualTo("application/json");
        assertThat(made.header("X-Content-Type-Options")).isEqualTo("nosniff");
        trial.reportAll(trial.decideMany(2), arm -> 1);
        trial.report(decision, 1).expect(201);
        trial.report(decision, 1).expect(200);
        trial.report(decision, 2).expectProblem(409, "loss-conflict");
        new Trial(trial.api(), "absent").post("/decisions", Map.of()).expectProblem(404, "experiment-not-found");
    }

    @Test
    void aCallerThatCannotReadJsonGetsNoDecision() {
        Trial trial = api.create("'arms': ['a'], 'tau': 1");

        trial.with("Accept", "text/html").post("/decisions", Map.of()).expectProblem(406, "not-acceptable");

        assertThat(trial.status().path("decisions").asInt()).isZero();
    }

    @Test
    void requestsAreCountedUnderTheirRoute() {
        Trial trial = api.create("'arms': ['a'], 'tau': 1");

        trial.report(trial.decide(), 1).expect(201);

        await().untilAsserted(() -> {
            String metrics = api.unchecked().get("/actuator/prometheus").body();
            assertThat(metrics).doesNotContain("status=\"201\",uri=\"UNKNOWN\"");
            for (String route : List.of("decisions", "losses")) {
                assertThat(metrics).contains("status=\"201\",uri=\"/v1/experiments/{key}/" + route + "\"");
            }
        });
    }
}
