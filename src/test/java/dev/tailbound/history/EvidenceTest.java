package dev.tailbound.history;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.support.Api;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Trial;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class EvidenceTest {
    private final Api api = TestService.shared().api();

    private static Map<String, Object> losses(String arm, int count, double loss) {
        return Map.of("observations", Collections.nCopies(count, Map.of("arm", arm, "loss", loss)));
    }

    @Test
    void observationsShowAChangeThatAnImportDoesNot() {
        Trial watched = api.create("'arms': ['a', 'b'], 'tau': 10");
        Trial imported = api.create("'arms': ['a', 'b'], 'tau': 10");
        for (Trial trial : List.of(watched, imported)) {
            trial.post("/history", losses("a", 500, 1)).expect(200);
            trial.post("/history", losses("b", 500, 2)).expect(200);
        }

        watched.post("/observations", losses("a", 8, 99)).expect(200);
        imported.post("/history", losses("a", 8, 99)).expect(200);

        assertThat(imported.get("/incidents").expect(200).path("incidents")).isEmpty();
        JsonNode incident = watched.get("/incidents").expect(200).at("/incidents/0");
        assertThat(Stream.of("/arm", "/direction", "/before/mean", "/after/mean")
                        .map(field -> incident.at(field).asString()))
                .containsExactly("a", "worse", "1.0", "99.0");
        JsonNode arm = watched.armStatus("a");
        assertThat(Stream.of("health", "evidence", "imported", "losses", "decisions")
                        .map(field -> arm.path(field).asString()))
                .containsExactly("down", "8", "508", "0", "0");
        assertThat(Trial.arm(watched.decide())).isEqualTo("b");
        assertThat(watched.get("/incidents?afterSequence=1").expect(200).toString())
                .isEqualTo("{\"incidents\":[],\"latestSequence\":1}");
    }

    @Test
    void observationsCountOnceUnderAKeyAndAreRefusedWhole() {
        Trial trial = api.create("'arms': ['a'], 'tau': 10, 'lossRange': {'min': 0}");
        Trial keyed = trial.with("Idempotency-Key", "once");

        keyed.post("/observations", losses("a", 2, 1)).expect(200);
        keyed.post("/observations", losses("a", 2, 1)).expect(200);
        keyed.post("/observations", losses("a", 2, 3)).expectProblem(422, "idempotency-key-reused");
        trial.post("/observations", "{'observations': [{'arm': 'a', 'loss': 1}, {'arm': 'A', 'loss': 1}]}")
                .expectInvalid("/observations/1/arm");
        trial.post("/observations", losses("a", 1, -1)).expectInvalid("/observations/0/loss");

        assertThat(trial.status().path("imported").asInt()).isEqualTo(2);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aResetForgetsTheEvidenceAndKeepsTheCounts(boolean safeguards) {
        Trial trial = api.create("'arms': ['a', 'b'], 'tau': 10, 'safeguards': " + safeguards);
        trial.play(20, 20, arm -> arm.equals("a") ? -3.6e6 : 2);
        trial.post("/resets", "{'arms': ['a', 'z']}").expectInvalid("/arms/1");
        assertThat(trial.armStatus("a").path("evidence").asInt()).isEqualTo(10);

        trial.post("/resets", "{'arms': ['a']}").expect(200);

        Trial elsewhere = trial.on(TestService.replica().api());
        JsonNode arm = elsewhere.armStatus("a");
        assertThat(Stream.of("evidence", "losses", "decisions", "mean", "risk")
                        .map(field -> arm.path(field).toString()))
                .containsExactly("0", "10", "10", "null", "null");
        trial.importCsv("arm,loss\n" + "b,2\n".repeat(60)).expect(200);
        assertThat(elsewhere.armStatus("b").path("meanInterval").toString())
                .as("the forgotten losses no longer pull on other arms")
                .isEqualTo("[2.0,2.0]");
        assertThat(trial.get("/changes").expect(200).at("/changes/0/change").toString())
                .isEqualTo("{\"reset\":[\"a\"]}");
        assertThat(elsewhere.play(20, 2, name -> name.equals("a") ? 1 : 2)).endsWith("a", "a");
    }
}
