package dev.tailbound.commit;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Caffeine;
import dev.tailbound.platform.database.Chores;
import dev.tailbound.platform.database.Transactions;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.Map;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/** Knows since when this replica has taken commands without a break, by the database's clock. */
@Component
public final class Interruptions {
    private static final Duration LONGEST_BEAT = Duration.ofSeconds(1);
    private static final Duration MEMORY = Duration.ofMinutes(10);

    private final Transactions transactions;
    private final JdbcTemplate jdbc;

    /** By experiment. A break that has not ended yet is at {@link Instant#MAX}. */
    private final Map<String, Instant> ownBreaks = Caffeine.newBuilder()
            .expireAfterWrite(MEMORY)
            .<String, Instant>build()
            .asMap();

    private Instant heardAt = Instant.EPOCH;
    private Instant resumedAt = Instant.EPOCH;

    Interruptions(Transactions transactions, JdbcTemplate jdbc) {
        this.transactions = transactions;
        this.jdbc = jdbc;
    }

    /** A start, a pause and a lost database all show as a gap between two beats. */
    @Scheduled(fixedDelay = 250)
    void beat() {
        Chores.unlessUnavailable(() -> hear(transactions
                .read(() -> requireNonNull(jdbc.queryForObject("SELECT now()", OffsetDateTime.class)))
                .toInstant()));
    }

    /** For a break that the beat cannot see: the row is locked elsewhere, or commits do not return. */
    void noteBreak(String key) {
        ownBreaks.put(key, Instant.MAX);
    }

    /** When the last break ended for the experiment that has just been locked. */
    Instant resumedAt(RowLock lock) {
        Instant common = hear(lock.now());
        ownBreaks.replace(lock.key(), Instant.MAX, lock.now());
        Instant own = ownBreaks.getOrDefault(lock.key(), common);
        return own.isAfter(common) ? own : common;
    }

    private synchronized Instant hear(Instant now) {
        if (now.isAfter(heardAt.plus(LONGEST_BEAT))) {
            resumedAt = now;
        }
        heardAt = now.isAfter(heardAt) ? now : heardAt;
        return resumedAt;
    }
}
