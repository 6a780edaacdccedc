package dev.tailbound.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import dev.tailbound.platform.database.EmbeddedDatabase;
import dev.tailbound.support.Api;
import dev.tailbound.support.HeldLock;
import dev.tailbound.support.Node;
import dev.tailbound.support.Reply;
import dev.tailbound.support.TestDatabase;
import dev.tailbound.support.Together;
import dev.tailbound.support.Trial;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.http.HttpRequest;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** Two real processes on one real PostgreSQL, which they reach through a relay. */
class ReplicaFaultsIT {
    @TempDir
    static Path folder;

    private static EmbeddedDatabase server;
    private static DatabaseProxy proxy;
    private static Node first;
    private static Node second;

    @BeforeAll
    static void start() throws IOException {
        server = EmbeddedDatabase.start(folder.resolve("database"));
        proxy = new DatabaseProxy(database().port());
        first = launch();
        second = launch();
    }

    private static TestDatabase database() {
        return TestDatabase.of(server);
    }

    private static Node launch() {
        Map<String, String> environment =
                new HashMap<>(database().throughLoopbackPort(proxy.port()).environment());
        environment.put("TAILBOUND_TIMEOUT_INTERVAL", "1h");
        // Their commits would take the cuts that are meant for a decision.
        environment.put("TAILBOUND_HOUSEKEEPING_INTERVAL", "1h");
        return Node.launch(folder, environment);
    }

    @AfterAll
    static void stop() throws IOException {
        first.close();
        second.close();
        proxy.close();
        server.close();
    }

    @Test
    void aLossReportedAtOnceOnAnotherReplicaFindsItsDecision() {
        Load load = Load.start(first.api(), second.api());
        load.awaitProgress();
        load.finishAndCompareWith(database());
    }

    @Test
    void aKilledReplicaLosesNothing() {
        for (int repeat = 0; repeat < Faults.REPEATS; repeat++) {
            Load load = Load.start(first.api(), second.api());
            load.awaitProgress();
            first.kill();
            load.redirect(second.api());
            load.finishAndCompareWith(database());
            first = launch();
        }
    }

    @Test
    void onSigtermEveryAcceptedRequestIsAnswered() {
        Load load = Load.startWithoutKeys(second.api(), first.api());
        load.awaitProgress();

        first.close();

        load.redirect(second.api());
        load.finishAndCompareWith(database());
        assertThat(first.exitCode()).isEqualTo(143);
        first = launch();
    }

    @Test
    void serviceResumesUnaidedAfterTheDatabaseRestarts() throws IOException {
        Load load = Load.start(first.api(), second.api());
        for (int repeat = 0; repeat < Faults.REPEATS; repeat++) {
            load.awaitProgress();
            server.close();
            load.awaitRefusal();
            timedRefusal("status with the database down", load.trial());
            server = EmbeddedDatabase.start(folder.resolve("database"));
            proxy.retarget(database().port());
        }
        load.finishAndCompareWith(database());
        Faults.timed("slowest answer across a database restart", load.slowestAnswer(), 5);
    }

    @Test
    void aDatabaseThatFallsSilentGivesRefusalsToo() {
        Load load = Load.start(first.api(), second.api());
        load.awaitProgress();
        proxy.setSilent(true);
        try {
            timedRefusal("status with the database silent", load.trial());
            load.awaitRefusal();
        } finally {
            proxy.setSilent(false);
        }
        load.finishAndCompareWith(database());
        Faults.timed("slowest answer with the database silent", load.slowestAnswer(), 5);
    }

    private static void timedRefusal(String what, Trial trial) {
        long start = System.nanoTime();
        trial.on(trial.api().unchecked()).get("/status").expectProblem(503, "database-unavailable");
        Faults.timed(what, Duration.ofNanos(System.nanoTime() - start), 5);
    }

    /** The reason is in the message that carries the COMMIT; the tag is in the answer that confirms it. */
    @ParameterizedTest
    @ValueSource(strings = {"warm-up", "C\0\0\0\13COMMIT"})
    void aCommitInDoubtIsResolvedWithoutTheCallersHelp(String cutAt) {
        Trial trial = first.api().create("'arms': ['a'], 'tau': 1");
        for (int round = 1; round <= 3; round++) {
            proxy.cutAt(cutAt);

            JsonNode decision = trial.decide();

            assertThat(proxy.hasCut()).isTrue();
            assertThat(decision.path("round").asInt())
                    .isEqualTo(round)
                    .isEqualTo(trial.status().path("decisions").asInt());
            trial.get("/decisions/" + decision.path("id").asString()).expect(200);
        }
    }

    @Test
    void connectionsCutAtCommitUnderLoadCountNothingTwice() {
        Load load = Load.start(first.api(), second.api());
        for (int cut = 0; cut < 10 * Faults.REPEATS; cut++) {
            proxy.cutAt(cut % 2 == 0 ? "C\0\0\0\13COMMIT" : "-budget");
            await().atMost(Duration.ofMinutes(1)).until(proxy::hasCut);
        }
        load.finishAndCompareWith(database());
    }

    @Test
    void aReplicaFrozenWithTheLockLosesIt() {
        Api other = second.api();
        Load load = Load.start(first.api());
        load.awaitProgress();
        try {
            long frozenAt = freezeFirstWithTheLock(load.trial());
            Trial elsewhere = load.trial().on(other);
            // A refusal that needs the lock, so that the ledger stays complete.
            await().atMost(Duration.ofMinutes(1))
                    .until(() -> elsewhere
                                    .post("/decisions", "{'eligibleArms': ['none']}")
                                    .status()
                            == 400);
            Faults.timed("wait for a frozen replica's lock", Duration.ofNanos(System.nanoTime() - frozenAt), 10);
        } finally {
            first.signal("CONT");
        }
        load.redirect(first.api(), other);
        load.finishAndCompareWith(database());
    }

    private static long freezeFirstWithTheLock(Trial trial) {
        for (int attempt = 0; attempt < 200; attempt++) {
            first.signal("STOP");
            long frozenAt = System.nanoTime();
            // A COMMIT that is already on its way would free the lock.
            LockSupport.parkNanos(Duration.ofMillis(150).toNanos());
            if (database()
                    .jdbc()
                    .queryForList("SELECT id FROM experiment WHERE key = ? FOR UPDATE SKIP LOCKED", trial.key())
                    .isEmpty()) {
                return frozenAt;
            }
            first.signal("CONT");
            LockSupport.parkNanos(Duration.ofMillis(50).toNanos());
        }
        throw new AssertionError("The replica was never caught with the lock");
    }

    @Test
    void overloadIsRefusedInBoundedMemoryAndSparesAQuietExperiment() throws SQLException {
        Api api = first.api().unchecked();
        Trial hot = api.create("'arms': ['a'], 'tau': 1");
        Trial quiet = api.create("'arms': ['a'], 'tau': 1");
        byte[] large = ("{\"losses\": [" + "{},".repeat(3_000_000) + "{}]}").getBytes(UTF_8);

        List<Reply> replies;
        try (HeldLock unused = new HeldLock(database(), hot)) {
            replies = Together.run(
                    501, client -> client < 500 ? hot.post("/decisions/batch", "{'count': 1000}") : decideOften(quiet));
        }
        List<Integer> statuses = Together.run(
                40,
                client -> api.send(
                                "POST",
                                hot.path() + "/losses/batch",
                                "application/json",
                                HttpRequest.BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(large)))
                        .status());

        assertThat(replies.subList(0, 500)).allSatisfy(reply -> {
            reply.expectProblem(503, "overloaded");
            assertThat(reply.header("Retry-After")).isEqualTo("1");
        });
        assertThat(statuses).isSubsetOf(400, 503);
        assertThat(hot.decide().path("round").asInt()).isEqualTo(1);
    }

    @Test
    void anExperimentThatTakesAllTheProcessorDoesNotStarveAQuietOne() {
        Api api = second.api().unchecked();
        Trial hot = api.create("'tau': 1, 'arms': "
                + IntStream.range(0, 1000).mapToObj(arm -> "'" + arm + "'").toList());
        Random random = new Random(Faults.SEED);
        hot.post(
                        "/history",
                        Map.of(
                                "observations",
                                IntStream.range(0, 20_000)
                                        .mapToObj(row -> Map.of(
                                                "arm", String.valueOf(row % 1000), "loss", random.nextGaussian()))
                                        .toList()))
                .expect(200);
        Trial quiet = api.create("'arms': ['a'], 'tau': 1");

        List<Reply> replies = Together.run(
                61, client -> client < 60 ? hot.post("/decisions/batch", "{'count': 1000}") : decideOften(quiet));

        assertThat(replies).extracting(Reply::status).isSubsetOf(201, 503);
    }

    @Test
    void aMillionRowsImportInASmallHeapWithoutStallingOtherExperiments() {
        Trial large = first.api().create("'arms': ['a', 'b'], 'tau': 1");
        Trial quiet = first.api().create("'arms': ['a'], 'tau': 1");
        String file = IntStream.range(0, 1_000_000)
                .mapToObj(row -> (row % 2 == 0 ? "a;" : "b;") + row + ",5")
                .collect(Collectors.joining("\r\n", "Arm;Loss\r\n", ""));

        List<Reply> replies = Together.run(2, client -> client == 0 ? large.importCsv(file) : decideOften(quiet));

        assertThat(replies.get(0).expect(200).path("imported").asInt()).isEqualTo(1_000_000);
        assertThat(large.armStatus("a").path("mean").asDouble()).isCloseTo(499_999.5, within(1e-4));
    }

    private static Reply decideOften(Trial quiet) {
        Duration slowest = Duration.ZERO;
        for (int call = 0; call < 40; call++) {
            long start = System.nanoTime();
            quiet.decide();
            slowest = Collections.max(List.of(slowest, Duration.ofNanos(System.nanoTime() - start)));
        }
        Faults.timed("slowest decision of a quiet experiment beside a hot one", slowest, 5);
        return quiet.post("/decisions", null);
    }
}
