package dev.tailbound.platform.database;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.boot.health.contributor.Status;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;

/** Up only when writes can be served. Its name makes it stand in for Spring's, which a standby would satisfy. */
@Component
class DbHealthIndicator implements HealthIndicator {
    /** Anyone may ask, and each check commits a write. So all who ask within this time share one check. */
    private static final Duration SHARED_FOR = Duration.ofSeconds(1);

    private final Transactions transactions;
    private final JdbcTemplate jdbc;
    private final Semaphore checking = new Semaphore(1);
    private volatile Checked latest = new Checked(Health.down().build(), System.nanoTime() - SHARED_FOR.toNanos());

    private record Checked(Health health, long atNanos) {}

    DbHealthIndicator(Transactions transactions, JdbcTemplate jdbc, MeterRegistry meters) {
        this.transactions = transactions;
        this.jdbc = jdbc;
        Gauge.builder("tailbound.ready", () -> health().getStatus().equals(Status.UP) ? 1 : 0)
                .description("Whether this replica can write")
                .register(meters);
    }

    /** While a check is under way, other callers get the previous answer, so a silent database holds only one thread. */
    @Override
    public Health health() {
        if (checking.tryAcquire()) {
            try {
                if (System.nanoTime() - latest.atNanos() >= SHARED_FOR.toNanos()) {
                    latest = new Checked(check(), System.nanoTime());
                }
            } finally {
                checking.release();
            }
        }
        return latest.health();
    }

    private Health check() {
        try {
            transactions.write(() -> jdbc.queryForList("SELECT id FROM experiment WHERE false FOR UPDATE"));
            return Health.up().build();
        } catch (RuntimeException e) {
            // A migration's lock passes, and would take every replica out of service at once.
            return (Outages.isLockTimeout(e) ? Health.up() : Health.down()).build();
        }
    }
}
