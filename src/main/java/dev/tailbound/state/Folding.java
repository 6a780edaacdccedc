package dev.tailbound.state;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Caffeine;
import dev.tailbound.commit.Receipts;
import dev.tailbound.platform.database.BulkWrite;
import dev.tailbound.platform.database.Chores;
import dev.tailbound.platform.database.Outages;
import dev.tailbound.platform.database.Quarantine;
import dev.tailbound.platform.database.Transactions;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/** Folds patches into their rows when an experiment goes quiet, when an older replica writes, and at shutdown. */
@Component
class Folding implements DisposableBean {
    /** Busy callers leave shorter gaps than this, and would only start patches again. */
    private static final Duration QUIET = Duration.ofSeconds(2);
    /** Stopping must end well within an orchestrator's grace period. The next start folds what is left. */
    private static final Duration LONGEST_AT_SHUTDOWN = Duration.ofSeconds(5);

    private static final String OLDER_REPLICA =
            "SELECT last_value > extract(epoch FROM now()) - 60 FROM older_replica_seen";
    private static final String DUE =
            "SELECT key FROM experiment WHERE patched_from IS NOT NULL AND written_at < now() - ? * interval '1 ms'";
    private static final String FOLDED =
            "UPDATE experiment SET patched_from = NULL, patches = 0, receipts = receipts || ?::bigint WHERE id = ?";

    private final Transactions transactions;
    private final JdbcTemplate jdbc;

    /** Experiments that cannot be read are left alone for a while. */
    private final Set<String> failed = Collections.newSetFromMap(Caffeine.newBuilder()
            .expireAfterWrite(Duration.ofMinutes(1))
            .<String, Boolean>build()
            .asMap());

    private volatile boolean allowsPatches;

    Folding(Transactions transactions, JdbcTemplate jdbc) {
        this.transactions = transactions;
        this.jdbc = jdbc;
    }

    boolean allowsPatches() {
        return allowsPatches;
    }

    /** It runs this often because an older replica's request waits until its experiment is folded. */
    @Scheduled(fixedDelay = 250)
    void run() {
        Chores.unlessUnavailable(() -> transactions
                .read(() -> {
                    allowsPatches = !requireNonNull(jdbc.queryForObject(OLDER_REPLICA, Boolean.class));
                    return due(allowsPatches ? QUIET : Duration.ZERO);
                })
                .forEach(this::fold));
    }

    /** Leaves the tables whole for whatever comes next, such as an older release. */
    @Override
    public void destroy() {
        long end = System.nanoTime() + LONGEST_AT_SHUTDOWN.toNanos();
        Chores.unlessUnavailable(() -> transactions.read(() -> due(Duration.ZERO)).stream()
                .takeWhile(key -> System.nanoTime() < end)
                .forEach(this::fold));
    }

    private List<String> due(Duration quiet) {
        return jdbc.queryForList(DUE, String.class, quiet.toMillis()).stream()
                .filter(key -> !failed.contains(key))
                .toList();
    }

    private void fold(String key) {
        try {
            if (Quarantine.read(key, () -> transactions.write(() -> foldInTransaction(key)))
                    .isEmpty()) {
                failed.add(key);
            }
        } catch (RuntimeException outage) {
            // One that is held by a long write must not keep the others waiting.
            if (!Outages.isLockTimeout(outage)) {
                throw outage;
            }
        }
    }

    private boolean foldInTransaction(String key) {
        jdbc.execute("SET LOCAL lock_timeout = '250ms'");
        CommitColumns columns = CommitColumns.lockAndRead(key, jdbc).orElse(null);
        if (columns == null || columns.patches().from() == null) {
            return false;
        }
        StoredRows rows = StoredRows.read(columns, jdbc, transactions);
        StoredRows.Writes writes = new StoredRows.Writes();
        rows.fold(writes);
        BulkWrite write = new BulkWrite();
        writes.addTo(write);
        write.run(jdbc);
        jdbc.update(FOLDED, Receipts.REARRANGED, columns.experimentId());
        jdbc.update("DELETE FROM patch WHERE experiment_id = ?", columns.experimentId());
        return true;
    }
}
