package dev.tailbound.decision;

import dev.tailbound.platform.database.Chores;
import dev.tailbound.platform.database.Transactions;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/** Removes rows that nothing needs any more, in short transactions. Any number of replicas may do so at once. */
@Component
class Housekeeping {
    private static final int CHUNK = 5000;
    private static final List<String> PURGES = Stream.of("decision", "subject_arm", "remembered_reply")
            .map(table -> deletion(table, "experiment_id = ?"))
            .toList();
    // The promise is 24 hours.
    private static final String OLD_REPLIES = deletion("remembered_reply", "created_at < now() - interval '25 hours'");

    private final Transactions transactions;
    private final JdbcTemplate jdbc;

    Housekeeping(Transactions transactions, JdbcTemplate jdbc) {
        this.transactions = transactions;
        this.jdbc = jdbc;
    }

    @Scheduled(fixedDelayString = "${tailbound.housekeeping-interval:10s}")
    void run() {
        Chores.unlessUnavailable(() -> {
            for (long id : transactions.read(
                    () -> jdbc.queryForList("SELECT experiment_id FROM deleted_experiment LIMIT 1000", Long.class))) {
                PURGES.forEach(purge -> deleteAll(purge, id));
                transactions.write(() -> jdbc.update("DELETE FROM deleted_experiment WHERE experiment_id = ?", id));
            }
            deleteAll(OLD_REPLIES);
        });
    }

    private void deleteAll(String deletion, Object... arguments) {
        int deleted = CHUNK;
        while (deleted == CHUNK && !Thread.currentThread().isInterrupted()) {
            deleted = transactions.write(() -> jdbc.update(deletion, arguments));
        }
    }

    private static String deletion(String table, String condition) {
        return "DELETE FROM %1$s WHERE ctid = ANY(ARRAY(SELECT ctid FROM %1$s WHERE %2$s LIMIT %3$d FOR UPDATE))"
                .formatted(table, condition, CHUNK);
    }
}
