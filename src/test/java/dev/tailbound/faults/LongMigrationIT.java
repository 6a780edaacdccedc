package dev.tailbound.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.tailbound.support.Node;
import dev.tailbound.support.TestDatabase;
import java.nio.file.Path;
import java.sql.Connection;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;

@EnabledIfSystemProperty(named = "faults.long", matches = ".*")
class LongMigrationIT {
    /** Flyway's own limit was 50 s. */
    private static final Duration LONG_MIGRATION = Duration.ofSeconds(65);

    private final TestDatabase database = TestDatabase.create();

    @Test
    void aReplicaWaitsOutALongMigration(@TempDir Path folder) throws Exception {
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
}
