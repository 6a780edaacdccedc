package dev.tailbound.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import dev.tailbound.support.Api;
import dev.tailbound.support.Node;
import dev.tailbound.support.Reply;
import dev.tailbound.support.TestDatabase;
import dev.tailbound.support.Together;
import dev.tailbound.support.Trial;
import java.nio.file.Path;
import java.sql.Connection;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;
import tools.jackson.databind.JsonNode;

/** An earlier release beside this one, on one database. {@code -Dfaults.previousJar} names its jar. */
@EnabledIfSystemProperty(named = "faults.previousJar", matches = ".+")
class RollingUpgradeIT {
    private static final int CLIENTS = 8;

    /** Flyway's own limit was 50 s. */
    private static final Duration LONG_MIGRATION = Duration.ofSeconds(65);

    @TempDir
    Path folder;

    private final TestDatabase database = TestDatabase.create();
    private final List<Api> replicas = new CopyOnWriteArrayList<>();
    private final Map<Long, Double> acknowledged = new ConcurrentHashMap<>();
    private final Map<Integer, Integer> refusals = new ConcurrentSkipListMap<>();
    private final AtomicBoolean stopping = new AtomicBoolean();

    @Test
    void nothingIsLostOrDoubledAndTheOldReplicaDamagesNothing() throws Exception {
        String jar = Path.of(System.getProperty("faults.previousJar"))
                .toAbsolutePath()
                .toString();
        try (Node old = Node.launch(
                List.of(Node.JAVA, "-XX:TieredStopAtLevel=1", "-jar", jar), folder, database.environment())) {
            replicas.add(old.api().unchecked());
            Trial trial = replicas.get(0).create("'arms': ['a', 'b'], 'tau': 13");
            CompletableFuture<?> clients = CompletableFuture.runAsync(
                    () -> Together.run(CLIENTS, client -> play(trial, client)), task -> new Thread(task).start());
            awaitProgress();
            try (Node first = Node.launch(folder, database.environment());
                    Node second = Node.launch(folder, database.environment())) {
                replicas.addAll(List.of(first.api().unchecked(), second.api().unchecked()));
                awaitProgress();
                stopping.set(true);
                clients.join();
                System.out.println(
                        "FIGURE " + acknowledged.size() + " pairs through the upgrade, with the refusals " + refusals);

                Map<Long, Double> stored = new HashMap<>();
                database.jdbc()
                        .queryForList("SELECT round, loss FROM decision")
                        .forEach(row -> stored.put((Long) row.get("round"), (Double) row.get("loss")));
                assertThat(stored).isEqualTo(acknowledged);
                JsonNode status = trial.on(first.api()).status();
                assertThat(status.path("losses").asInt()).isEqualTo(acknowledged.size());
                assertThat(status.at("/served/mean").asDouble())
                        .isCloseTo(
                                acknowledged.values().stream()
                                        .mapToDouble(loss -> loss)
                                        .average()
                                        .orElseThrow(),
                                within(1e-9));

                checkTheFence(first.api().create("'arms': ['a', 'b'], 'tau': 13, 'failureLoss': 50"), replicas.get(0));
            }
        }
    }

    /** As in a rollback, where the older release comes back while the newer is busy. */
    @Test
    void anOlderReplicaTakesOverPatchesWithoutAnError() {
        try (Node old = Node.launch(
                List.of(Node.JAVA, "-XX:TieredStopAtLevel=1", "-jar", System.getProperty("faults.previousJar")),
                folder,
                database.environment())) {
            old.port();
            try (Node newer = Node.launch(folder, database.environment())) {
                Trial trial = newer.api().unchecked().create("'arms': ['a', 'b'], 'tau': 13");
                List<String> arms = new ArrayList<>(trial.play(300, 1, arm -> 10));
                assertThat(database.jdbc().queryForObject("SELECT patched_from FROM experiment", Long.class))
                        .isNotNull();
                arms.addAll(trial.on(old.api().unchecked()).play(100, 1, arm -> 12));
                arms.addAll(trial.play(100, 1, arm -> 8));
                for (Api replica : List.of(old.api().unchecked(), newer.api().unchecked())) {
                    JsonNode status = trial.on(replica).status();
                    assertThat(status.path("losses").asInt()).isEqualTo(arms.size());
                    assertThat(status.at("/served/mean").asDouble()).isCloseTo(10, within(1e-9));
                }
            }
        }
    }

    private static void checkTheFence(Trial guarded, Api old) {
        guarded.play(200, 20, Trial.gaussians(1, 10, 1, 11, 1));
        JsonNode pending = guarded.decide();
        JsonNode before = guarded.status();

        Trial onOld = guarded.on(old);
        assertThat(List.of(
                        onOld.post("/decisions", null),
                        onOld.report(pending, 1),
                        onOld.patch("{'tau': 1}"),
                        onOld.importCsv("arm,loss\na,1")))
                .extracting(Reply::status)
                .containsOnly(500);
        onOld.get("/status").expect(200);
        assertThat(guarded.status()).isEqualTo(before);
    }

    @Test
    void aReplicaWaitsOutALongMigration() throws Exception {
        try (Connection migrating = database.dataSource().getConnection()) {
            migrating.setAutoCommit(false);
            // Flyway's lock: "Flyway" in ASCII, plus the hash of its table's name.
            new JdbcTemplate(new SingleConnectionDataSource(migrating, true))
                    .queryForList(
                            "SELECT pg_advisory_xact_lock(?)::text",
                            0x466C79776179L + "\"public\".\"flyway_schema_history\"".hashCode());
            try (Node waiting = Node.launch(folder, database.environment())) {
                await().atMost(Duration.ofMinutes(2)).until(() -> waiting.log().contains("Checking the schema"));
                Thread.sleep(LONG_MIGRATION.toMillis());
                assertThat(waiting.log()).doesNotContain("is ready", "FAILED");
                migrating.rollback();
                waiting.api().get("/v1/access").expect(200);
            }
        }
    }

    private void awaitProgress() {
        int target = acknowledged.size() + 2000;
        await().atMost(Duration.ofMinutes(2)).until(() -> acknowledged.size() >= target);
    }

    private int play(Trial trial, int client) {
        ToDoubleFunction<String> losses = Trial.gaussians(client, 10, 1, 10.1, 1);
        for (int call = 0; !stopping.get(); call++) {
            String key = client + "-" + call;
            JsonNode decision = untilAnswered(
                    call, api -> trial.on(api).with("Idempotency-Key", key).post("/decisions", null));
            double loss = losses.applyAsDouble(Trial.arm(decision));
            untilAnswered(call + 1, api -> trial.on(api).report(decision, loss));
            assertThat(acknowledged.put(decision.path("round").asLong(), loss)).isNull();
        }
        return client;
    }

    private JsonNode untilAnswered(int firstReplica, Function<Api, Reply> call) {
        for (int replica = firstReplica; replica < firstReplica + 20; replica++) {
            Reply reply = call.apply(replicas.get(replica % replicas.size()));
            if (reply.status() < 500) {
                assertThat(reply.status()).as(reply.body()).isLessThan(300);
                return reply.json();
            }
            refusals.merge(reply.status(), 1, Integer::sum);
        }
        throw new AssertionError("A client gave up: " + refusals);
    }
}
