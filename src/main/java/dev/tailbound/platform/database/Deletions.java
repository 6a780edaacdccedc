package dev.tailbound.platform.database;

import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;

/** Removes many rows in short transactions. Any number of replicas may do so at once. */
@Component
public class Deletions {
    private static final int CHUNK = 5000;

    private final Transactions transactions;
    private final JdbcTemplate jdbc;

    Deletions(Transactions transactions, JdbcTemplate jdbc) {
        this.transactions = transactions;
        this.jdbc = jdbc;
    }

    /** The table and the condition are SQL, so they must be constants. */
    public void deleteAll(String table, String condition, Object... arguments) {
        String deletion =
                "DELETE FROM %1$s WHERE ctid = ANY(ARRAY(SELECT ctid FROM %1$s WHERE %2$s LIMIT %3$d FOR UPDATE))"
                        .formatted(table, condition, CHUNK);
        int deleted = CHUNK;
        while (deleted == CHUNK && !Thread.currentThread().isInterrupted()) {
            deleted = transactions.write(() -> jdbc.update(deletion, arguments));
        }
    }
}
