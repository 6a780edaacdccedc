package dev.tailbound.platform.database;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.UnaryOperator;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.PreparedStatementCallback;

/** Statements that each write many rows, sent to the database in one round trip. */
public final class BulkWrite {
    private final StringJoiner sql = new StringJoiner(";\n");
    private final List<Object> parameters = new ArrayList<>();

    /** Adds a statement that takes one array for each column of the rows. No rows, no statement. */
    public <T> void add(String statement, Collection<T> rows, UnaryOperator<Columns<T>> columns) {
        if (!rows.isEmpty()) {
            sql.add(statement);
            parameters.addAll(List.of(columns.apply(new Columns<>(rows)).arrays()));
        }
    }

    public void execute(JdbcTemplate jdbc) {
        if (parameters.isEmpty()) {
            return;
        }
        jdbc.execute(sql.toString(), (PreparedStatementCallback<Boolean>) statement -> {
            for (int i = 0; i < parameters.size(); i++) {
                statement.setObject(i + 1, parameters.get(i));
            }
            return statement.execute();
        });
    }
}
