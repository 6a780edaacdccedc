package dev.tailbound.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.tailbound.support.TestService;
import dev.tailbound.support.Trial;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class FailoverTest {
    @TempDir
    Path folder;

    private static int readiness(TestService service) {
        return service.api().unchecked().get("/actuator/health/readiness").status();
    }

    private static void awaitReady(TestService service) {
        await().pollDelay(Duration.ZERO).atMost(Duration.ofMinutes(1)).until(() -> readiness(service) == 200);
    }

    @Test
    void onAStandbyItIsUnreadyAndItFindsThePrimaryAgain() throws Exception {
        try (Cluster cluster = new Cluster(folder);
                DatabaseProxy address = new DatabaseProxy(cluster.primary().port());
                TestService service = TestService.start(cluster.primary().throughLoopbackPort(address.port()))) {
            Trial trial = service.api().create("'arms': ['a'], 'tau': 1");
            cluster.addStandby();

            address.retarget(cluster.standby().port());
            address.cutAll();
            for (int call = 0; call < Faults.REPEATS; call++) {
                trial.post("/decisions", null).expectProblem(503, "database-unavailable");
                trial.get("/status").expectProblem(503, "database-unavailable");
                assertThat(readiness(service)).isEqualTo(503);
            }

            address.retarget(cluster.primary().port());
            long start = System.nanoTime();
            awaitReady(service);
            assertThat(trial.decide().path("round").asInt()).isEqualTo(1);
            Faults.timed("serving again after the primary's return", Duration.ofNanos(System.nanoTime() - start), 5);
        }
    }

    @Test
    void afterAFailoverThatLosesCommitsTheDatabaseIsTheTruth() throws Exception {
        try (Cluster cluster = new Cluster(folder)) {
            cluster.addStandby();
            String bothHosts = "spring.datasource.url=jdbc:postgresql://127.0.0.1:%d,127.0.0.1:%d/postgres"
                    .formatted(cluster.standby().port(), cluster.primary().port());
            try (TestService stale = TestService.start(cluster.primary(), bothHosts);
                    TestService other = TestService.start(cluster.primary(), bothHosts)) {
                Trial played = stale.api().create("'arms': ['a', 'b'], 'tau': 9");
                Trial patched = stale.api().create("'arms': ['a', 'b'], 'tau': 9");
                played.report(played.decide(), 1).expect(201);
                cluster.stopReplicating();

                JsonNode lost = played.decide();
                String lostStatus = played.get("/status").header("ETag");
                String lostDefinition = patched.patch("{'pinnedArm': 'a'}").header("ETag");
                // A refusal caches the state, and leaves no receipt.
                patched.post("/decisions", "{'eligibleArms': ['b']}").expect(409);

                cluster.failOver();
                awaitReady(stale);
                awaitReady(other);
                JsonNode successor = played.on(other.api()).decide("{'eligibleArms': ['a']}");
                patched.on(other.api()).patch("{'pinnedArm': 'b'}").expect(200);

                assertThat(successor.path("round")).isEqualTo(lost.path("round"));
                played.with("If-None-Match", lostStatus).get("/status").expect(200);
                played.report(lost, 5).expectProblem(404, "decision-not-found");
                played.report(successor, 3).expect(201);
                assertThat(played.armStatus("a").path("mean").asDouble()).isEqualTo(2);
                assertThat(played.armStatus("b").path("decisions").asInt()).isZero();
                assertThat(Trial.arm(patched.decide())).isEqualTo("b");
                patched.with("If-Match", lostDefinition).patch("{'tau': 1}").expect(412);
            }
        }
    }
}
