package dev.tailbound.platform.database;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.PreparedStatementCallback;
import org.springframework.jdbc.core.RowMapper;
import org.springframework.jdbc.core.RowMapperResultSetExtractor;

/** A transaction's first query, sent in one round trip along with its BEGIN and its settings. */
public record OpeningQuery<T>(String sql, Object parameter, RowMapper<T> mapper) {
    /** The settings are two statements. */
    List<T> runAfter(String settings, JdbcTemplate jdbc) {
        return requireNonNull(jdbc.execute(settings + ";" + sql, (PreparedStatementCallback<List<T>>) statement -> {
            statement.setObject(1, parameter);
            statement.execute();
            statement.getMoreResults();
            statement.getMoreResults();
            return new RowMapperResultSetExtractor<>(mapper).extractData(statement.getResultSet());
        }));
    }
}
