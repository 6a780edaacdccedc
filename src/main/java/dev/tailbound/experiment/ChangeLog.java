package dev.tailbound.experiment;

import com.fasterxml.jackson.annotation.JsonRawValue;
import dev.tailbound.platform.database.Transactions;
import dev.tailbound.platform.http.ExperimentKey;
import dev.tailbound.platform.http.Json;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;

/** What was changed or imported, and after which round. */
@Component
public class ChangeLog {
    private static final String INSERT = """
            INSERT INTO experiment_change (experiment_id, sequence, round, changed_at, change, digest)
            SELECT ?, coalesce(max(sequence), 0) + 1, ?, clock_timestamp(), ?, ? FROM experiment_change WHERE experiment_id = ?""";
    private static final String LAST_IMPORT = """
            SELECT changed_at FROM experiment_change c
            WHERE experiment_id = ? AND digest = ?
              AND NOT EXISTS (SELECT FROM experiment_change
                              WHERE experiment_id = c.experiment_id AND sequence > c.sequence AND change LIKE '{"rebuilt":%')
            ORDER BY sequence DESC LIMIT 1""";

    private static final int PAGE = 100;

    private final JdbcTemplate jdbc;
    private final Catalogue catalogue;
    private final Transactions transactions;

    record Entry(
            long sequence,
            long round,
            Instant at,
            @JsonRawValue String change) {}

    ChangeLog(JdbcTemplate jdbc, Catalogue catalogue, Transactions transactions) {
        this.jdbc = jdbc;
        this.catalogue = catalogue;
        this.transactions = transactions;
    }

    /** Needs the experiment's lock. */
    public void recordInTransaction(Experiment experiment, long round, Object change) {
        recordInTransaction(experiment, round, change, null);
    }

    /** The same for an import, with the digest of its bytes. */
    public void recordInTransaction(Experiment experiment, long round, Object change, @Nullable String digest) {
        jdbc.update(INSERT, experiment.id(), round, Json.MAPPER.writeValueAsString(change), digest, experiment.id());
    }

    /** When those bytes were last imported, unless a rebuild has undone that. It reads within the caller's transaction. */
    public Optional<Instant> lastImport(Experiment experiment, String digest) {
        return jdbc.queryForList(LAST_IMPORT, OffsetDateTime.class, experiment.id(), digest).stream()
                .findFirst()
                .map(OffsetDateTime::toInstant);
    }

    List<Entry> after(String key, long sequence) {
        ExperimentKey.checked(key);
        return transactions.read(() -> jdbc.query(
                "SELECT sequence, round, changed_at, change FROM experiment_change WHERE experiment_id = ? AND sequence > ? ORDER BY sequence LIMIT ?",
                (row, index) -> new Entry(
                        row.getLong("sequence"),
                        row.getLong("round"),
                        row.getObject("changed_at", OffsetDateTime.class).toInstant(),
                        row.getString("change")),
                catalogue.getInTransaction(key).id(),
                sequence,
                PAGE));
    }
}
