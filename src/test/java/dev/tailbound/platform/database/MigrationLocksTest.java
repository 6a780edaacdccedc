package dev.tailbound.platform.database;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.tailbound.support.LogLines;
import dev.tailbound.support.TestDatabase;
import dev.tailbound.support.TestService;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.flywaydb.core.Flyway;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;

/** A replica starts on a schema at migration 8, beside sessions that take locks as an older release and a dump do. */
class MigrationLocksTest {
    private final TestDatabase database = TestDatabase.create();

    MigrationLocksTest() {
        Flyway.configure().dataSource(database.dataSource()).target("8").load().migrate();
    }

    private JdbcTemplate inTransaction(Connection connection) throws SQLException {
        connection.setAutoCommit(false);
        return new JdbcTemplate(new SingleConnectionDataSource(connection, true));
    }

    private CompletableFuture<TestService> startReplica() {
        return CompletableFuture.supplyAsync(() -> TestService.start(database), task -> new Thread(task).start());
    }

    private void awaitAWaitingLock() {
        await().pollInterval(Duration.ofMillis(10))
                .atMost(Duration.ofMinutes(2))
                .until(() -> !database.jdbc()
                        .queryForList(
                                "SELECT 1 FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'relation'")
                        .isEmpty());
    }

    /** Migration 9 changes the evidence table and then the decision table, and a writer goes the other way. */
    @Test
    void aMigrationHoldsNothingThatAWriterStillNeeds() throws SQLException {
        try (Connection connection = database.dataSource().getConnection()) {
            JdbcTemplate writer = inTransaction(connection);
            writer.execute("SELECT FROM experiment FOR NO KEY UPDATE; DELETE FROM decision");
            CompletableFuture<TestService> starting = startReplica();
            awaitAWaitingLock();

            writer.execute("LOCK TABLE evidence IN ROW EXCLUSIVE MODE NOWAIT");
            connection.commit();

            try (TestService service = starting.join()) {
                service.api().create("'arms': ['a'], 'tau': 1").decide();
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"experiment, evidence, decision", "subject_arm"})
    void requestsGoOnWhileAMigrationWaitsForALongTransaction(String tables) throws SQLException {
        try (Connection connection = database.dataSource().getConnection();
                LogLines log = new LogLines()) {
            JdbcTemplate dump = inTransaction(connection);
            dump.execute("SET application_name = 'pg_dump'; LOCK TABLE " + tables + " IN ACCESS SHARE MODE");
            CompletableFuture<TestService> starting = startReplica();
            awaitAWaitingLock();

            // A migration that kept its place in the queue would make this time out.
            database.jdbc()
                    .execute(
                            "SET lock_timeout = '20s'; SELECT FROM experiment FOR NO KEY UPDATE; DELETE FROM decision");
            String process =
                    "(PostgreSQL process " + dump.queryForObject("SELECT pg_backend_pid()", Integer.class) + ")";
            await().atMost(Duration.ofMinutes(1))
                    .untilAsserted(() -> assertThat(log.text()).contains("waiting for \"pg_dump\" " + process));
            assertThat(starting).isNotDone();
            connection.commit();

            try (TestService service = starting.join()) {
                service.api().create("'arms': ['a'], 'tau': 1").decide();
            }
        }
    }

    /** The vacuum is slowed down so that it would take a quarter of an hour. */
    @Test
    void aMigrationDoesNotWaitForAnAutovacuumToFinish(@TempDir Path folder) throws IOException {
        try (EmbeddedDatabase server = EmbeddedDatabase.start(folder)) {
            TestDatabase own = TestDatabase.of(server);
            Flyway.configure().dataSource(own.dataSource()).target("8").load().migrate();
            own.jdbc()
                    .execute(
                            "ALTER TABLE subject_arm SET (autovacuum_vacuum_cost_delay = 100, autovacuum_vacuum_cost_limit = 1)");
            own.jdbc()
                    .execute(
                            "INSERT INTO subject_arm SELECT 1, repeat('x', 200) || n, 0 FROM generate_series(1, 100000) n");
            own.jdbc().execute("ALTER SYSTEM SET autovacuum_naptime = 1");
            own.jdbc().execute("SELECT pg_reload_conf()");
            await().atMost(Duration.ofMinutes(2))
                    .until(() -> !own.jdbc()
                            .queryForList("SELECT 1 FROM pg_stat_progress_vacuum WHERE relid = 'subject_arm'::regclass")
                            .isEmpty());

            try (TestService service = CompletableFuture.supplyAsync(
                            () -> TestService.start(own), task -> new Thread(task).start())
                    .orTimeout(4, TimeUnit.MINUTES)
                    .join()) {
                service.api().create("'arms': ['a'], 'tau': 1").decide();
            }
        }
    }

    @Test
    void aMigrationThatFailsDoesNotBlameThePassword() {
        database.jdbc().execute("CREATE TABLE patch ()");

        assertThatThrownBy(() -> TestService.start(database))
                .rootCause()
                .hasMessageContaining("\"patch\" already exists")
                .extracting("action")
                .asString()
                .doesNotContain("PASSWORD");
    }
}
