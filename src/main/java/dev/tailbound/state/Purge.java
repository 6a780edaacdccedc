package dev.tailbound.state;

import dev.tailbound.commit.Table;
import dev.tailbound.platform.database.Chores;
import dev.tailbound.platform.database.Transactions;
import java.util.List;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/** Removes what deleted experiments have left in the tables that are too large for a foreign key. */
@Component
record Purge(Transactions transactions, JdbcTemplate jdbc, List<Table<ExperimentState>> tables) {
    @Scheduled(fixedDelayString = "${tailbound.housekeeping-interval:10s}")
    void run() {
        Chores.unlessUnavailable(() -> {
            for (long id : transactions.read(
                    () -> jdbc.queryForList("SELECT experiment_id FROM deleted_experiment LIMIT 1000", Long.class))) {
                tables.forEach(table -> table.purge(id));
                transactions.write(() -> jdbc.update("DELETE FROM deleted_experiment WHERE experiment_id = ?", id));
            }
        });
    }
}
