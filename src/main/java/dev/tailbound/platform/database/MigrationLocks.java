package dev.tailbound.platform.database;

import dev.tailbound.platform.text.UserText;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import org.flywaydb.core.api.callback.BaseCallback;
import org.flywaydb.core.api.callback.Context;
import org.flywaydb.core.api.callback.Event;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;

/** Lets every migration take its locks without harming the replicas that are serving meanwhile. */
final class MigrationLocks extends BaseCallback {
    private static final Logger LOG = LoggerFactory.getLogger(MigrationLocks.class);

    /**
     * Requests lock the experiment table before any other, so a migration that does the same cannot deadlock with them.
     * They queue behind a migration that waits for a lock, so it gives up well before they would.
     */
    private static final String LOCK = """
            DO $$ BEGIN
                SET LOCAL lock_timeout = '%dms';
                IF to_regclass('experiment') IS NOT NULL THEN
                    LOCK TABLE experiment IN ACCESS EXCLUSIVE MODE;
                END IF;
            END $$""";

    private static final Duration USUAL_WAIT = Duration.ofMillis(500);

    /** PostgreSQL cancels an autovacuum only for a session that has waited a second. Requests give up after two. */
    private static final Duration WAIT_FOR_A_VACUUM = Duration.ofMillis(1300);

    private static final String HOLDERS = """
            SELECT l.virtualtransaction, l.pid, coalesce(nullif(a.application_name, ''), a.backend_type, 'unknown') AS name,
                   bool_or(l.mode = 'ShareUpdateExclusiveLock') AS is_vacuum
            FROM pg_locks l JOIN pg_class c ON c.oid = l.relation LEFT JOIN pg_stat_activity a ON a.pid = l.pid
            WHERE l.granted AND l.database = (SELECT oid FROM pg_database WHERE datname = current_database())
              AND c.relnamespace = (SELECT relnamespace FROM pg_class WHERE oid = to_regclass('experiment'))
            GROUP BY 1, 2, 3""";

    /** A transaction that outlasts this pause is no ordinary request. */
    private static final Duration BETWEEN_LOOKS = Duration.ofMillis(500);

    /** The transactions that are awaited may not be the ones in the way, so a new attempt is made after a minute. */
    private static final int MOST_LOOKS = 120;

    private Duration nextWait = USUAL_WAIT;

    private record Holder(String transaction, int process, String name, boolean isVacuum) {
        String describe() {
            return UserText.quoted(name) + " (PostgreSQL process " + process + ")";
        }
    }

    @Override
    public boolean supports(Event event, Context context) {
        return event == Event.BEFORE_EACH_MIGRATE;
    }

    @Override
    public void handle(Event event, Context context) {
        new JdbcTemplate(new SingleConnectionDataSource(context.getConnection(), true))
                .execute(LOCK.formatted(nextWait.toMillis()));
    }

    /** Each attempt holds requests up for a moment, so the next one waits until the long transactions have ended. */
    void awaitLongTransactions(JdbcTemplate jdbc) {
        List<Holder> holders = stillHolding(holders(jdbc), jdbc);
        LOG.warn(
                "The migration has let go of its locks, and will try again. It is waiting for {}",
                holders.isEmpty()
                        ? "a gap between other transactions"
                        : holders.stream().map(Holder::describe).collect(Collectors.joining(" and ")));
        // The longer wait is tried at once, but not twice in a row, since a vacuum that someone started does not give
        // way.
        boolean evictsAVacuum = nextWait.equals(USUAL_WAIT)
                && !holders.isEmpty()
                && holders.stream().allMatch(Holder::isVacuum);
        nextWait = evictsAVacuum ? WAIT_FOR_A_VACUUM : USUAL_WAIT;
        for (int looks = 1; looks < MOST_LOOKS && !holders.isEmpty() && !evictsAVacuum; looks++) {
            holders = stillHolding(holders, jdbc);
        }
    }

    private static List<Holder> stillHolding(List<Holder> earlier, JdbcTemplate jdbc) {
        LockSupport.parkNanos(BETWEEN_LOOKS.toNanos());
        return holders(jdbc).stream().filter(earlier::contains).toList();
    }

    private static List<Holder> holders(JdbcTemplate jdbc) {
        return jdbc.query(
                HOLDERS,
                (row, index) -> new Holder(
                        row.getString("virtualtransaction"),
                        row.getInt("pid"),
                        row.getString("name"),
                        row.getBoolean("is_vacuum")));
    }
}
