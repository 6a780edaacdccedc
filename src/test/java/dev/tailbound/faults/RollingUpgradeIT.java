package dev.tailbound.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import dev.tailbound.bandit.world.Providers;
import dev.tailbound.bandit.world.Worlds;
import dev.tailbound.deployment.EarlierRelease;
import dev.tailbound.support.Api;
import dev.tailbound.support.HttpRouter;
import dev.tailbound.support.Needs;
import dev.tailbound.support.Node;
import dev.tailbound.support.Reply;
import dev.tailbound.support.TestDatabase;
import dev.tailbound.support.Tool;
import dev.tailbound.support.Trial;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;
import tools.jackson.databind.JsonNode;

/** An earlier release's real jar beside this one, on one database. */
@Needs(Tool.GIT)
class RollingUpgradeIT {
    @TempDir
    Path folder;

    private final TestDatabase database = TestDatabase.create();

    /** It is one test, since starting the two replicas takes most of its time. */
    @ParameterizedTest
    @EnumSource
    void theOldReplicaServesThroughoutAndDamagesNothing(EarlierRelease release) throws IOException, SQLException {
        try (Node old = Node.launch(release.jar(), folder, database.environment());
                BatchCallers callers = new BatchCallers(old.api());
                Connection dump = lockAsADumpDoes();
                Node newer = Node.launch(folder, database.environment())) {
            await().atMost(Duration.ofMinutes(3)).until(() -> newer.log().contains("waiting for \"pg_dump\""));
            callers.awaitProgress();
            dump.commit();
            callers.add(newer.api());
            callers.awaitProgress();
            callers.finishAndCompareWith(database);
            System.out.printf(
                    "FIGURE %d losses through the upgrade from %s, with the refusals %s%n",
                    callers.losses(), release, callers.refusals());
            // A starved machine may answer 503 now and then, so only the long run demands that none does.
            assertThat(callers.refusals().keySet()).isSubsetOf(Faults.LONG ? List.of() : List.of(503));
            assertThat(old.log() + newer.log()).doesNotContain("deadlock");

            Api onOld = old.api().unchecked();
            Api onNewer = newer.api().unchecked();
            checkALoadCurve(onNewer, onOld);
            checkAnUnusedArm(onNewer, onOld);
            checkPatches(onNewer, onOld);
            if (release == EarlierRelease.V0_2_0) {
                checkThatANewFeatureIsRefused(onNewer, onOld);
            }
        }
    }

    private Connection lockAsADumpDoes() throws SQLException {
        Connection dump = database.dataSource().getConnection();
        dump.setAutoCommit(false);
        new JdbcTemplate(new SingleConnectionDataSource(dump, true))
                .execute(
                        "SET application_name = 'pg_dump'; LOCK TABLE experiment, evidence, decision IN ACCESS SHARE MODE");
        return dump;
    }

    private static void checkALoadCurve(Api newer, Api old) {
        Trial trial = newer.create("'arms': ['a', 'b', 'c'], 'tau': 900");
        Providers queues = Worlds.withBackups(Worlds::small).counting(0, 1600);
        queues.play(new HttpRouter(trial, trial, trial, trial.on(old)), HttpRouter.BATCH, 1);
        assertThat(trial.armStatus("a").path("loadCurve")).isNotEmpty();

        checkThatTheOldReplicaServes(trial, old, "load");
    }

    private static void checkAnUnusedArm(Api newer, Api old) {
        Trial trial = newer.create("'arms': ['a', 'b', 'c'], 'tau': 900");
        trial.play(100, 10, Trial.gaussians(1, 200, 9, 300, 9, 400, 9));
        trial.decideMany(30).forEach(decision -> trial.cancel(decision).expect(204));

        checkThatTheOldReplicaServes(trial, old, "rest");
    }

    /** The newer replica's next batch has decisions with that safeguard, which the old one may not know. */
    private static void checkThatTheOldReplicaServes(Trial trial, Api old, String safeguard) {
        Function<Trial, JsonNode> batch = on -> on.with("Idempotency-Key", "batch")
                .post("/decisions/batch", "{'count': 60}")
                .expect(201);
        JsonNode made = batch.apply(trial);
        assertThat(made.findValuesAsString("safeguard")).contains(safeguard);
        assertThat(batch.apply(trial)).isEqualTo(made);

        Trial onOld = trial.on(old);
        assertThat(batch.apply(onOld).findValues("id")).isEqualTo(made.findValues("id"));
        onOld.reportAll(List.copyOf(made.path("decisions").values()), arm -> 300);
        String latest =
                "/decisions?afterRound=" + (made.at("/decisions/0/round").asLong() - 1);
        Stream.of("", "/status", "/timeline", "/incidents", latest)
                .forEach(route -> onOld.get(route).expect(200));
        assertThat(trial.get(latest).json().findValues("safeguard")).isEqualTo(made.findValues("safeguard"));
        onOld.patch("{'pinnedArm': 'c'}").expect(200);
        assertThat(Stream.of(onOld.decide(), trial.decide()).map(Trial::arm)).containsOnly("c");
    }

    /** As when the older release comes back while the newer one is busy. */
    private void checkPatches(Api newer, Api old) {
        database.jdbc().queryForList("SELECT setval('older_replica_seen', 1)");
        Trial trial = newer.create("'arms': ['a', 'b'], 'tau': 13");
        List<String> arms = new ArrayList<>();
        await().pollInterval(Duration.ofMillis(1)).atMost(Duration.ofMinutes(2)).until(() -> {
            arms.addAll(trial.play(1, 1, arm -> 10));
            return database.jdbc()
                    .queryForObject("SELECT patches > 0 FROM experiment WHERE key = ?", Boolean.class, trial.key());
        });

        arms.addAll(trial.on(old).play(50, 1, arm -> 12));
        arms.addAll(trial.play(50, 1, arm -> 8));

        for (Api replica : List.of(old, newer)) {
            JsonNode status = trial.on(replica).status();
            assertThat(status.path("losses").asInt()).isEqualTo(arms.size());
            assertThat(status.at("/served/mean").asDouble()).isCloseTo(10, within(1e-9));
        }
    }

    private static void checkThatANewFeatureIsRefused(Api newer, Api old) {
        Trial guarded = newer.create("'arms': ['a', 'b'], 'tau': 13, 'failureLoss': 50");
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
}
