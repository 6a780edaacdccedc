package dev.tailbound.platform.database;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.UnaryOperator;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.PreparedStatementCallback;

/** Statements that each write many rows, sent to the database in one round trip. */
public final class BulkWrite {
    private final StringBuilder sql = new StringBuilder();
    private final List<Object> parameters = new ArrayList<>();

    /** Adds a statement that takes one array for each column of the rows. No rows, no statement. */
    public <T> void add(String statement, Collection<T> rows, UnaryOperator<Columns<T>> columns) {
        if (!rows.isEmpty()) {
            sql.append(statement).append(";\n");
            parameters.addAll(List.of(columns.apply(new Columns<>(rows)).arrays()));
        }
    }

    boolean isEmpty() {
        return sql.isEmpty();
    }

    void commit(JdbcTemplate jdbc) {
        sql.append("COMMIT");
        run(jdbc);
    }

    void run(JdbcTemplate jdbc) {
        jdbc.execute(sql.toString(), (PreparedStatementCallback<Boolean>) statement -> {
            for (int i = 0; i < parameters.size(); i++) {
                statement.setObject(i + 1, parameters.get(i));
            }
            return statement.execute();
        });
    }
}
