package dev.tailbound.platform.database;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.boot.health.contributor.Status;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;

/** Up only when writes can be served. Its name makes it stand in for Spring's, which a standby would satisfy. */
@Component
class DbHealthIndicator implements HealthIndicator {
    private final Transactions transactions;
    private final JdbcTemplate jdbc;

    DbHealthIndicator(Transactions transactions, JdbcTemplate jdbc, MeterRegistry meters) {
        this.transactions = transactions;
        this.jdbc = jdbc;
        Gauge.builder("tailbound.ready", () -> health().getStatus().equals(Status.UP) ? 1 : 0)
                .description("Whether this replica can write")
                .register(meters);
    }

    @Override
    public Health health() {
        try {
            transactions.write(() -> jdbc.queryForList("SELECT id FROM experiment WHERE false FOR UPDATE"));
            return Health.up().build();
        } catch (RuntimeException e) {
            // A migration's lock passes, and would take every replica out of service at once.
            return (Outages.isLockTimeout(e) ? Health.up() : Health.down()).build();
        }
    }
}
