package dev.tailbound.platform.database;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DataSourceUtils;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;

/** Runs a transaction's statements on another thread, in order, so that PostgreSQL works while their sender computes. */
public final class WritesAhead {
    private static final Executor THREADS = Executors.newCachedThreadPool(task -> {
        Thread thread = new Thread(task, "write-ahead");
        thread.setDaemon(true);
        return thread;
    });

    private static final ThreadLocal<@Nullable WritesAhead> UNDER_WAY = new ThreadLocal<>();

    private final JdbcTemplate jdbc;
    private CompletableFuture<Void> sent = CompletableFuture.allOf();

    WritesAhead(JdbcTemplate jdbc) {
        this.jdbc = jdbc;
    }

    public void send(BulkWrite write) {
        if (write.isEmpty()) {
            return;
        }
        // Spring ties the transaction's connection to this thread, so the other one has to be handed it.
        JdbcTemplate inTransaction = new JdbcTemplate(new SingleConnectionDataSource(
                DataSourceUtils.getConnection(requireNonNull(jdbc.getDataSource())), true));
        sent = sent.thenRunAsync(() -> write.run(inTransaction), THREADS);
        UNDER_WAY.set(this);
    }

    static void awaitThoseOfThisThread() {
        WritesAhead ahead = UNDER_WAY.get();
        if (ahead != null) {
            ahead.await();
        }
    }

    void await() {
        UNDER_WAY.remove();
        try {
            sent.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }
}
