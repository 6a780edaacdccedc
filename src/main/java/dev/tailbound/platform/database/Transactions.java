package dev.tailbound.platform.database;

import static java.util.Objects.requireNonNull;

import java.sql.PreparedStatement;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.PreparedStatementCallback;
import org.springframework.stereotype.Component;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.support.TransactionTemplate;

/** Transactions that JPA and plain SQL share. All settings are local, so a transaction pooler can sit in between. */
@Component
public class Transactions {
    /**
     * The timeouts make a frozen replica lose its locks; {@code transaction_timeout} came with PostgreSQL 17 and also
     * covers one frozen in mid-statement. Every statement here finds its rows by key, and a plan made while a table was
     * still small would go on scanning it whole. Asking for a transaction id fails on a standby, whose state may be stale.
     * The last three keep a role's or a pooler's defaults from rounding numbers, garbling arrays or hiding a warning.
     */
    private static final String SETTINGS = """
            SELECT set_config('lock_timeout', '2s', true),
                   set_config('idle_in_transaction_session_timeout', '6s', true),
                   CASE WHEN current_setting('transaction_timeout', true) IS NOT NULL
                        THEN set_config('transaction_timeout', '8s', true) END,
                   CASE WHEN pg_is_in_recovery() THEN pg_current_xact_id() END,
                set_config('enable_seqscan', 'off', true),
                   set_config('plan_cache_mode', 'force_generic_plan', true),
                   set_config('jit', 'off', true),
                   set_config('tailbound.format', '%d', true),
                   set_config('extra_float_digits', '3', true),
                   set_config('array_nulls', 'on', true),
                   set_config('client_min_messages', 'warning', true)""".formatted(StoredFormat.LATEST);

    private static final String RENEW = """
            SELECT set_config('transaction_timeout', '0', true), set_config('transaction_timeout', '8s', true)
            WHERE current_setting('transaction_timeout', true) IS NOT NULL""";

    private static final String LATEST_ROWS = "SET TRANSACTION ISOLATION LEVEL READ COMMITTED;";
    private static final String SNAPSHOT = "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY;";

    private final TransactionTemplate template;
    private final JdbcTemplate jdbc;
    private final StalledCommits stalled;

    Transactions(PlatformTransactionManager manager, JdbcTemplate jdbc) {
        this.template = new TransactionTemplate(manager);
        this.jdbc = jdbc;
        this.stalled = new StalledCommits(jdbc);
    }

    /**
     * Commits the work, or throws; only after {@link CommitInDoubt} may it have taken effect all the same. What the work
     * has read is then as durable as what it has written, so a repeated request may rely on it.
     */
    public <T> T write(Supplier<T> work) {
        return write(() -> afterSettings(LATEST_ROWS + SETTINGS, work), (result, status) -> {
            status.flush();
            BulkWrite.probe().commit(jdbc);
        });
    }

    /** The same in as few as two round trips, for the path that every decision takes. What the work returns goes with the COMMIT. */
    public <T> void write(OpeningQuery<T> opening, BiFunction<List<T>, WritesAhead, BulkWrite> work) {
        WritesAhead ahead = new WritesAhead(jdbc);
        write(
                () -> {
                    try {
                        return work.apply(opening.runAfter(LATEST_ROWS + SETTINGS, jdbc), ahead);
                    } finally {
                        // Also before a rollback. If one of those writes failed, that is the cause of any later
                        // failure.
                        ahead.await();
                    }
                },
                (closing, status) -> closing.commit(jdbc));
    }

    /** Reads from one snapshot, without taking a lock. */
    public <T> T read(Supplier<T> work) {
        return requireNonNull(template.execute(status -> afterSettings(SNAPSHOT + SETTINGS, work)));
    }

    /** Gives the current transaction its full time again, for long work that is making progress. */
    public void renew() {
        jdbc.execute(RENEW);
    }

    private <T> T write(Supplier<T> work, BiConsumer<T, TransactionStatus> commit) {
        AtomicBoolean committing = new AtomicBoolean();
        try {
            stalled.refuseWhileAny();
            T committed = requireNonNull(template.execute(status -> {
                T result = work.get();
                committing.set(true);
                commit.accept(result, status);
                return result;
            }));
            stalled.noteCommit(true);
            return committed;
        } catch (RuntimeException e) {
            if (committing.get() && Outages.isOutage(e)) {
                stalled.noteCommit(false);
                throw new CommitInDoubt(e);
            }
            throw e;
        } catch (Error e) {
            // Memory can also run out after the database has committed.
            if (committing.get()) {
                throw new CommitInDoubt(e);
            }
            throw e;
        }
    }

    private <T> T afterSettings(String settings, Supplier<T> work) {
        jdbc.execute(settings, (PreparedStatementCallback<Boolean>) PreparedStatement::execute);
        return work.get();
    }
}
