package dev.tailbound.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.tailbound.support.Api;
import dev.tailbound.support.Reply;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Together;
import dev.tailbound.support.Trial;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class AbsentStandbyTest {
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    @TempDir
    Path folder;

    private static int readiness(TestService service) {
        return service.api().unchecked().get("/actuator/health/readiness").status();
    }

    @Test
    void nothingIsAcknowledgedThatTheStandbyLacks() throws Exception {
        try (Cluster cluster = new Cluster(folder);
                TestService service = TestService.start(cluster.primary())) {
            Api api = service.api();
            List<Trial> trials = Stream.generate(() -> api.create("'arms': ['a'], 'tau': 1"))
                    .limit(30)
                    .toList();
            JsonNode decision = trials.get(0).decide();
            Supplier<Reply> report = () -> trials.get(0).report(decision, 1);
            Supplier<Reply> create = () -> api.post("/v1/experiments", "{'key': 'new', 'arms': ['a'], 'tau': 1}");
            cluster.addStandby();
            cluster.replicateSynchronously();
            cluster.stopReplicating();

            // Each is sent twice, since the repeat finds the first one's write.
            for (String release : List.of("pg_terminate_backend", "pg_cancel_backend")) {
                for (Supplier<Reply> request : List.of(report, create)) {
                    CompletableFuture<Reply> reply = CompletableFuture.supplyAsync(request);
                    await().atMost(PATIENCE).until(() -> {
                        cluster.stalledCommits()
                                .forEach(
                                        pid -> cluster.primary().jdbc().queryForList("SELECT " + release + "(?)", pid));
                        return reply.isDone();
                    });
                    reply.join().expect(503);
                }
            }

            assertThat(readiness(service)).isEqualTo(503);
            trials.forEach(trial -> trial.patch("{'tau': 2}").expect(503));
            assertThat(Together.run(
                            trials.size(),
                            index -> trials.get(index).post("/decisions", null).status()))
                    .containsOnly(503);
            assertThat(cluster.stalledCommits()).hasSizeLessThan(10);
            trials.get(0).status();

            cluster.resumeReplicating();
            await().atMost(PATIENCE).until(() -> readiness(service) == 200);
            report.get().expect(200);
            create.get().expect(200);
            assertThat(trials.get(0).status().path("losses").asInt()).isEqualTo(1);
        }
    }
}
