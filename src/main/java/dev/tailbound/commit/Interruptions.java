package dev.tailbound.commit;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.github.benmanes.caffeine.cache.Caffeine;
import dev.tailbound.platform.database.Chores;
import dev.tailbound.platform.database.Transactions;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/** Notices the {@link Breaks} in this replica's service. */
@Component
public final class Interruptions {
    private static final Duration LONGEST_BEAT = Duration.ofSeconds(1);
    private static final Duration MEMORY = Duration.ofMinutes(10);

    private final Transactions transactions;
    private final JdbcTemplate jdbc;

    /** By key, the breaks that only one experiment has had. */
    private final Map<String, OwnBreaks> own = Caffeine.newBuilder()
            .expireAfterWrite(MEMORY)
            .<String, OwnBreaks>build()
            .asMap();

    private Instant heardAt = Instant.EPOCH;
    private Breaks common = Breaks.NONE;

    /** @param brokenSince the start of a break that has not ended yet */
    private record OwnBreaks(Breaks ended, @Nullable Instant brokenSince) {}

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
    synchronized void noteBreak(String key, Duration soFar) {
        OwnBreaks known = own.getOrDefault(key, new OwnBreaks(Breaks.NONE, null));
        own.put(key, new OwnBreaks(known.ended(), requireNonNullElse(known.brokenSince(), heardAt.minus(soFar))));
    }

    /** The breaks of the experiment that has just been locked, which ends any that it was in. */
    synchronized Breaks breaksOf(RowLock lock) {
        hear(lock.now());
        OwnBreaks known = own.get(lock.key());
        if (known != null && known.brokenSince() != null) {
            known = new OwnBreaks(known.ended().with(known.brokenSince(), heardAt), null);
            own.put(lock.key(), known);
        }
        return known == null ? common : common.with(known.ended());
    }

    private synchronized void hear(Instant now) {
        if (now.isAfter(heardAt.plus(LONGEST_BEAT))) {
            common = common.with(heardAt, now);
        }
        heardAt = now.isAfter(heardAt) ? now : heardAt;
    }
}
