package dev.tailbound.decision;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import dev.tailbound.support.Api;
import dev.tailbound.support.TestDatabase;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Together;
import dev.tailbound.support.Trial;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

class TimeoutTest {
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    private final Api api = TestService.shared().api();
    private final Api elsewhere = TestService.replica().api();

    @Test
    void unreportedDecisionsGetTheTimeoutLossOnce() {
        Trial trial =
                api.create("'arms': ['a'], 'tau': 1, 'lossTimeout': 'PT1H', 'timeoutLoss': 1000, 'safeguards': false");
        List<JsonNode> decisions = Stream.of(1000, 1000, 500)
                .flatMap(count -> trial.decideMany(count).stream())
                .toList();
        trial.reportAll(decisions.subList(0, 500), arm -> 0);
        ageBy2Hours(TestService.shared().database(), trial);
        JsonNode fresh = trial.decide();

        await().atMost(PATIENCE).until(() -> trial.status().path("pending").asInt() == 1);

        assertThat(trial.status().path("timedOut").asInt()).isEqualTo(2000);
        assertThat(trial.armStatus("a").path("mean").asDouble()).isCloseTo(800, within(1e-9));
        trial.report(decisions.get(500), 1000).expectProblem(409, "loss-expired");
        trial.report(decisions.get(0), 0).expect(200);
        trial.report(fresh, 1).expect(201);
        assertThat(trial.get("/decisions/" + decisions.get(500).path("id").asString())
                        .expect(200)
                        .path("timedOut")
                        .asBoolean())
                .isTrue();
    }

    @Test
    void aRealLossThatRacesTheTimeoutEitherCountsOrIsTold() {
        Trial trial = api.unchecked()
                .create("'arms': ['a'], 'tau': 1, 'lossTimeout': 'PT0.05S', 'timeoutLoss': 1, 'safeguards': false");

        List<Integer> statuses = Together.run(
                        16,
                        client -> IntStream.range(0, 12)
                                .mapToObj(call -> {
                                    JsonNode decision = trial.decide();
                                    LockSupport.parkNanos(
                                            Duration.ofMillis(8L * call).toNanos());
                                    return trial.on(elsewhere.unchecked())
                                            .report(decision, 0)
                                            .status();
                                })
                                .toList())
                .stream()
                .flatMap(List::stream)
                .toList();

        await().atMost(PATIENCE).until(() -> trial.status().path("pending").asInt() == 0);
        int expired = Collections.frequency(statuses, 409);
        assertThat(statuses).contains(409).isSubsetOf(201, 409);
        assertThat(trial.status().path("timedOut").asInt()).isEqualTo(expired);
        assertThat(trial.armStatus("a").path("mean").asDouble()).isCloseTo(expired / 192.0, within(1e-12));
    }

    @Test
    void aTimeoutThatFallsWhileNoReplicaRunsIsAppliedAfterTheRestartAndOutlivesRetention() {
        TestDatabase database = TestDatabase.create();
        Trial trial;
        JsonNode pending;
        try (TestService service = TestService.start(database)) {
            trial = service.api()
                    .create("'arms': ['a'], 'tau': 1, 'lossTimeout': 'PT1H', 'timeoutLoss': 7, 'safeguards': false");
            trial.play(10, 10, arm -> 1);
            trial.decideMany(10);
        }
        ageBy2Hours(database, trial);

        try (TestService service = TestService.start(database, "tailbound.retention=1s")) {
            Trial restarted = trial.on(service.api());
            pending = restarted.decide();
            await().atMost(PATIENCE)
                    .until(() -> restarted.status().path("timedOut").asInt() == 10);
            JsonNode before = restarted.status();

            await().atMost(PATIENCE)
                    .until(() -> restarted
                                    .get("/decisions")
                                    .expect(200)
                                    .path("decisions")
                                    .size()
                            == 1);

            assertThat(restarted.status()).isEqualTo(((ObjectNode) before).put("recentDecisions", 1));
            assertThat(before.at("/arms/0/mean").asDouble()).isCloseTo(4, within(1e-12));
            restarted.report(pending, 1).expect(201);
            assertThat(restarted.decide().path("round").asInt()).isEqualTo(22);
        }
    }

    private static void ageBy2Hours(TestDatabase database, Trial trial) {
        database.jdbc()
                .update(
                        "UPDATE decision SET decided_at = decided_at - interval '2 hours' WHERE experiment_id = (SELECT id FROM experiment WHERE key = ?)",
                        trial.key());
    }
}
