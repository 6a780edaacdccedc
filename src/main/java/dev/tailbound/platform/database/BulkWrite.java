package dev.tailbound.platform.database;

import java.sql.SQLException;
import java.sql.SQLTransientConnectionException;
import java.sql.SQLWarning;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.postgresql.util.PSQLWarning;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.PreparedStatementCallback;

/** Statements that each write many rows, sent to the database in one round trip. */
public final class BulkWrite {
    private static final String PROBE = """
            INSERT INTO commit_probe SELECT pg_backend_pid() WHERE pg_current_xact_id_if_assigned() IS NULL;
            DELETE FROM commit_probe WHERE backend = pg_backend_pid();
            """;

    private static final Map<String, String> FOR_ONE_ROW = new ConcurrentHashMap<>();

    private final StringBuilder sql = new StringBuilder();
    private final List<Columns<?>> parameters = new ArrayList<>();

    /** Adds a statement that takes one array for each column of the rows, which the caller then names. No rows, no statement. */
    public <T> Columns<T> add(String statement, Collection<T> rows) {
        Columns<T> columns = new Columns<>(rows);
        if (!rows.isEmpty()) {
            String form = rows.size() > 1 ? statement : FOR_ONE_ROW.computeIfAbsent(statement, BulkWrite::forOneRow);
            sql.append(form).append(";\n");
            parameters.add(columns);
        }
        return columns;
    }

    /** PostgreSQL waits for the disk and for a standby only in a transaction that has written something. */
    static BulkWrite probe() {
        BulkWrite write = new BulkWrite();
        write.sql.append(PROBE);
        return write;
    }

    /** Without set-returning functions, PostgreSQL plans no join and starts the statement in half the time. */
    private static String forOneRow(String statement) {
        return statement.replaceAll("unnest(\\(\\?::\\w+\\[]\\))", "($1[1])");
    }

    boolean isEmpty() {
        return sql.isEmpty();
    }

    void commit(JdbcTemplate jdbc) {
        sql.append("COMMIT");
        run(jdbc);
    }

    public void run(JdbcTemplate jdbc) {
        if (isEmpty()) {
            return;
        }
        jdbc.execute(sql.toString(), (PreparedStatementCallback<Boolean>) statement -> {
            int index = 0;
            for (Columns<?> columns : parameters) {
                for (Object array : columns.arrays()) {
                    statement.setObject(++index, array);
                }
            }
            statement.execute();
            requireReplicated(statement.getWarnings());
            return true;
        });
    }

    /** A commit whose wait for the standby is cancelled succeeds, with only a warning. */
    private static void requireReplicated(@Nullable SQLWarning first) throws SQLException {
        for (SQLWarning warning = first; warning != null; warning = warning.getNextWarning()) {
            if (warning instanceof PSQLWarning fromServer
                    && fromServer.getServerErrorMessage() != null
                    && "SyncRepWaitForLSN"
                            .equals(fromServer.getServerErrorMessage().getRoutine())) {
                throw new SQLTransientConnectionException("A commit did not wait for the synchronous standby");
            }
        }
    }
}
