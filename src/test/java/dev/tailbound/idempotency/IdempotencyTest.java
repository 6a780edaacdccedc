package dev.tailbound.idempotency;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.tailbound.support.TestService;
import dev.tailbound.support.Together;
import dev.tailbound.support.Trial;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.JdbcTemplate;
import tools.jackson.databind.JsonNode;

class IdempotencyTest {
    private final Trial trial = TestService.shared().api().create("'arms': ['a', 'b'], 'tau': 1");
    private final Trial elsewhere = trial.on(TestService.replica().api());

    @Test
    void manyAtOnceOnTwoReplicasMakeOneDecision() {
        List<JsonNode> replies = Together.run(
                20,
                index -> (index % 2 == 0
                                ? trial.with("Idempotency-Key", "k 1")
                                : elsewhere.with("Idempotency-Key", "\"k 1\""))
                        .decide());

        assertThat(Set.copyOf(replies)).hasSize(1);
        assertThat(trial.status().path("decisions").asInt()).isEqualTo(1);
    }

    @Test
    void aBatchAndAnImportAreReplayedWhole() {
        String history = "{'observations': [{'arm': 'a', 'loss': 1}]}";

        assertThat(trial.with("Idempotency-Key", "batch").decideMany(50))
                .isEqualTo(elsewhere.with("Idempotency-Key", "batch").decideMany(50));
        assertThat(trial.with("Idempotency-Key", "import")
                        .post("/history", history)
                        .expect(200))
                .isEqualTo(elsewhere
                        .with("Idempotency-Key", "import")
                        .post("/history", history)
                        .expect(200));
        elsewhere
                .with("Idempotency-Key", "import")
                .post("/history", history.replace("1", "2"))
                .expectProblem(422, "idempotency-key-reused");
        assertThat(trial.status().path("decisions").asInt()).isEqualTo(50);
        assertThat(trial.status().path("imported").asInt()).isEqualTo(1);
    }

    @Test
    void theSameKeyWithAnotherRequestIsRefused() {
        Trial keyed = trial.with("Idempotency-Key", "k".repeat(255));
        keyed.post("/decisions", "{'eligibleArms': ['none']}").expect(400);
        keyed.decide("{'subject': 'one'}");

        keyed.post("/decisions", "{'subject': 'two'}").expectProblem(422, "idempotency-key-reused");
        keyed.post("/decisions/batch", "{'count': 1, 'subject': 'one'}").expectProblem(422, "idempotency-key-reused");
        trial.with("Idempotency-Key", "k".repeat(256)).post("/decisions", null).expectProblem(400, "invalid-request");
        assertThat(trial.status().path("decisions").asInt()).isEqualTo(1);
    }

    @Test
    void aKeyLastsADayAndIsThenForgotten() {
        JdbcTemplate jdbc = TestService.shared().database().jdbc();
        JsonNode recent = trial.with("Idempotency-Key", "a day old").decide();
        JsonNode old = trial.with("Idempotency-Key", "two days old").decide();

        jdbc.update(
                "UPDATE remembered_reply SET created_at = now() - interval '24 hours' WHERE idempotency_key = 'a day old'");
        jdbc.update(
                "UPDATE remembered_reply SET created_at = now() - interval '48 hours' WHERE idempotency_key = 'two days old'");

        await().atMost(Duration.ofMinutes(1))
                .until(() ->
                        !trial.with("Idempotency-Key", "two days old").decide().equals(old));
        assertThat(trial.with("Idempotency-Key", "a day old").decide()).isEqualTo(recent);
    }
}
