package dev.tailbound.platform.database;

import static java.util.Objects.requireNonNullElse;

import java.sql.SQLException;
import java.sql.SQLTransientConnectionException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tells a database that cannot serve just now from a fault in what it was asked. */
public final class Outages {
    private static final Logger LOG = LoggerFactory.getLogger(Outages.class);
    private static final long QUIET_NANOS = Duration.ofSeconds(10).toNanos();
    private static final AtomicLong NEXT_REPORT = new AtomicLong(System.nanoTime());
    private static final String LOCK_TIMEOUT = "55P03";
    private static final String DEADLOCK = "40P01";
    /** Connection, transaction state (timeouts, a standby), rollback, resources, operator, system, lock. */
    private static final List<String> PASSING_STATES = List.of("08", "25", "40", "53", "57", "58", LOCK_TIMEOUT);

    private Outages() {}

    public static boolean isOutage(Throwable failure) {
        SQLException cause = sqlCause(failure);
        if (failure instanceof CommitInDoubt || cause instanceof SQLTransientConnectionException) {
            return true;
        }
        return cause != null
                && (cause.getSQLState() == null || PASSING_STATES.stream().anyMatch(cause.getSQLState()::startsWith));
    }

    public static boolean isLockTimeout(Throwable failure) {
        SQLException cause = sqlCause(failure);
        return cause != null && LOCK_TIMEOUT.equals(cause.getSQLState());
    }

    static boolean isDeadlock(Throwable failure) {
        SQLException cause = sqlCause(failure);
        return cause != null && DEADLOCK.equals(cause.getSQLState());
    }

    /** Logs one line now and then, however many requests the outage fails. */
    public static void report(Throwable outage) {
        long now = System.nanoTime();
        long due = NEXT_REPORT.get();
        if (now - due >= 0 && NEXT_REPORT.compareAndSet(due, now + QUIET_NANOS)) {
            LOG.warn(
                    "The database is not available: {}",
                    requireNonNullElse(sqlCause(outage), outage).getMessage());
        }
    }

    public static @Nullable SQLException sqlCause(Throwable failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof SQLException sql) {
                return sql;
            }
        }
        return null;
    }
}
