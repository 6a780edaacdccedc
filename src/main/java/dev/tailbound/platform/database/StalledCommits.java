package dev.tailbound.platform.database;

import java.sql.SQLTransientConnectionException;
import org.springframework.dao.TransientDataAccessResourceException;
import org.springframework.jdbc.core.JdbcTemplate;

/**
 * Keeps writes away while commits wait for a synchronous standby. No timeout ends that wait, so each further attempt
 * would hold one more of the server's connections.
 */
final class StalledCommits {
    private static final String WAITING = """
            SELECT EXISTS (SELECT FROM pg_stat_activity
                           WHERE wait_event = 'SyncRep' AND datname = current_database()
                             AND coalesce(query_start < now() - interval '1 second', true))""";

    private final JdbcTemplate jdbc;
    private volatile boolean isSuspected;

    StalledCommits(JdbcTemplate jdbc) {
        this.jdbc = jdbc;
    }

    /** Looks only after a commit that did not return, so it costs nothing while all is well. */
    void refuseWhileAny() {
        if (isSuspected && Boolean.TRUE.equals(jdbc.queryForObject(WAITING, Boolean.class))) {
            String cause = "Commits are waiting for a synchronous standby";
            throw new TransientDataAccessResourceException(cause, new SQLTransientConnectionException(cause));
        }
    }

    void noteCommit(boolean hasReturned) {
        isSuspected = !hasReturned;
    }
}
