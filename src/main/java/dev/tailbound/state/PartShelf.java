package dev.tailbound.state;

import dev.tailbound.bandit.segment.Shelf;
import dev.tailbound.platform.database.BulkWrite;
import dev.tailbound.platform.database.Transactions;
import java.util.Map;
import org.springframework.jdbc.core.JdbcTemplate;

/** One experiment's rows of the learner_part table. */
final class PartShelf implements Shelf {
    private final long experimentId;
    private final JdbcTemplate jdbc;
    private final Transactions transactions;

    PartShelf(long experimentId, JdbcTemplate jdbc, Transactions transactions) {
        this.experimentId = experimentId;
        this.jdbc = jdbc;
        this.transactions = transactions;
    }

    @Override
    public Map<Integer, byte[]> partsOf(String name) {
        return PartRow.read(experimentId, name, jdbc);
    }

    @Override
    public void put(Map<String, Map<Integer, byte[]>> parts) {
        BulkWrite write = new BulkWrite();
        PartRow.write(PartRow.of(experimentId, parts), write);
        write.run(jdbc);
        transactions.renew();
    }

    @Override
    public void remove(String name) {
        jdbc.update("DELETE FROM learner_part WHERE experiment_id = ? AND segment = ?", experimentId, name);
    }
}
