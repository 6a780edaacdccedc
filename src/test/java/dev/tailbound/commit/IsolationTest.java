package dev.tailbound.commit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.tailbound.support.Api;
import dev.tailbound.support.HeldLock;
import dev.tailbound.support.Reply;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Together;
import dev.tailbound.support.Trial;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class IsolationTest {
    private final TestService service = TestService.shared();
    private final Api api = service.api().unchecked();

    @Test
    void aCommandThatTheDatabaseRejectsFailsAlone() throws SQLException {
        Trial trial = api.create("'arms': ['a'], 'tau': 1");
        service.database()
                .jdbc()
                .execute("ALTER TABLE decision ADD CONSTRAINT poison CHECK (subject <> 'poison') NOT VALID");
        Gauge waiting = service.context()
                .getBean(MeterRegistry.class)
                .get("tailbound.queue.depth")
                .gauge();
        List<String> bodies = List.of("{}", "{'subject': 'poison'}", "{}", "{'eligibleArms': ['none']}", "{}", "{}");

        CompletableFuture<List<Reply>> replies;
        try (HeldLock unused = new HeldLock(service.database(), trial)) {
            replies = CompletableFuture.supplyAsync(
                    () -> Together.run(bodies.size(), index -> trial.post("/decisions", bodies.get(index))));
            await().pollInterval(Duration.ofMillis(10)).until(() -> waiting.value() >= bodies.size());
        }

        assertThat(replies.join()).extracting(Reply::status).containsExactly(201, 500, 201, 400, 201, 201);
        assertThat(replies.join().stream()
                        .filter(reply -> reply.status() == 201)
                        .map(reply -> reply.json().path("round").asInt()))
                .containsExactlyInAnyOrder(1, 2, 3, 4);
        assertThat(trial.armStatus("a").path("decisions").asInt()).isEqualTo(4);
    }

    @Test
    void deletingAnExperimentUnderLoadGivesNoServerError() {
        String definition = "{'key': 'doomed', 'arms': ['a', 'b'], 'tau': 1}";
        List<Api> replicas = List.of(api, TestService.replica().api().unchecked());
        Set<Integer> seen = ConcurrentHashMap.newKeySet();
        AtomicBoolean done = new AtomicBoolean();

        Together.run(9, client -> {
            Trial trial = new Trial(replicas.get(client % 2), "doomed");
            for (int life = 0; client == 0 && life < 15; life++) {
                seen.add(api.post("/v1/experiments", definition).status());
                seen.add(trial.post("/decisions", null).status());
                seen.add(api.delete(trial.path()).status());
            }
            done.compareAndSet(false, client == 0);
            while (!done.get()) {
                Reply decision = trial.post("/decisions", null);
                seen.add(decision.status());
                seen.add((decision.status() == 201 ? trial.report(decision.json(), 1) : trial.get("/status")).status());
            }
            return client;
        });

        assertThat(seen).contains(201, 204, 404).isSubsetOf(200, 201, 204, 404);
    }

    @Test
    void aDecisionSeesTheLossThatAnotherReplicaJustAcknowledged() {
        String fields = "'arms': ['a', 'b', 'c'], 'tau': 2.2";
        List<String> onOneReplica = api.create(fields).play(60, 1, Trial.gaussians(1, 0, 1, 0, 1, 0, 1));
        Trial here = api.create(fields);
        Trial there = here.on(TestService.replica().api());
        ToDoubleFunction<String> losses = Trial.gaussians(1, 0, 1, 0, 1, 0, 1);

        for (String expected : onOneReplica) {
            JsonNode decision = here.decide();
            assertThat(Trial.arm(decision)).isEqualTo(expected);
            there.report(decision, losses.applyAsDouble(expected)).expect(201);
        }
    }

    @Test
    void aReplicaDoesNotTrustItsMemoryOfADecisionThatAnotherHasSettled() {
        Trial trial = TestService.shared().api().create("'arms': ['a'], 'tau': 1");
        JsonNode decision = trial.decide();
        trial.on(TestService.replica().api()).report(decision, 1).expect(201);

        trial.report(decision, 2).expectProblem(409, "loss-conflict");

        assertThat(trial.status().path("losses").asInt()).isEqualTo(1);
    }
}
