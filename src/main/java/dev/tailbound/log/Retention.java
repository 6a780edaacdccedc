package dev.tailbound.log;

import dev.tailbound.platform.database.Chores;
import dev.tailbound.platform.database.Transactions;
import dev.tailbound.platform.startup.StartupRefusal;
import dev.tailbound.platform.text.UserText;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.convert.DurationStyle;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.scheduling.annotation.SchedulingConfigurer;
import org.springframework.scheduling.config.ScheduledTaskRegistrar;
import org.springframework.stereotype.Component;

/** Drops decisions that were settled long ago. Posteriors and counts are kept apart from the log, so none changes. */
@Component
class Retention implements SchedulingConfigurer {
    private static final Duration LONGEST_PAUSE = Duration.ofMinutes(10);
    private static final String CUTOFF = "(now() - :millis * interval '1 millisecond')";
    private static final String NEXT_EXPERIMENTS = """
            SELECT id, (SELECT decided_at FROM decision WHERE experiment_id = e.id ORDER BY round LIMIT 1) < %s AS due
            FROM experiment e WHERE id > :after ORDER BY id LIMIT 1000""".formatted(CUTOFF);
    /** Gives the chunk's last round if the next chunk may hold old decisions too. */
    private static final String DROP_CHUNK = """
            WITH chunk AS (SELECT round, decided_at, settled_at FROM decision
                           WHERE experiment_id = :id AND round > :after ORDER BY round LIMIT 5000),
                 gone AS (DELETE FROM decision WHERE experiment_id = :id
                          AND round = ANY(ARRAY(SELECT round FROM chunk WHERE settled_at < %1$s)))
            SELECT max(round) FROM chunk HAVING max(decided_at) < %1$s""".formatted(CUTOFF);

    private final @Nullable Duration kept;
    private final Transactions transactions;
    private final JdbcClient jdbc;

    record Candidate(long id, boolean due) {}

    Retention(@Value("${tailbound.retention:}") String setting, Transactions transactions, JdbcClient jdbc) {
        this.kept = setting.isEmpty() ? null : parse(setting);
        this.transactions = transactions;
        this.jdbc = jdbc;
    }

    /** A bare number would be milliseconds, and whoever wrote 30 meant days. */
    private static Duration parse(String setting) {
        if (!setting.matches(
                "[1-9]\\d{0,4}[smhd]|P(?=.*[1-9])(\\d{1,5}D)?(T(?=\\d)(\\d{1,5}H)?(\\d{1,5}M)?(\\d{1,5}S)?)?")) {
            throw new StartupRefusal(
                    "TAILBOUND_RETENTION is " + UserText.quoted(setting)
                            + ", which is not a positive duration with a unit.",
                    "Write it as 90d or P90D, or unset it to keep every decision.");
        }
        return DurationStyle.detectAndParse(setting);
    }

    @Override
    public void configureTasks(ScheduledTaskRegistrar tasks) {
        if (kept != null) {
            long millis = kept.toMillis();
            tasks.addFixedDelayTask(
                    () -> Chores.unlessUnavailable(() -> dropOlderThan(millis)),
                    Collections.min(List.of(kept.dividedBy(4), LONGEST_PAUSE)));
        }
    }

    private void dropOlderThan(long millis) {
        for (List<Candidate> page = experimentsAfter(0, millis);
                !page.isEmpty();
                page = experimentsAfter(page.get(page.size() - 1).id(), millis)) {
            page.stream().filter(Candidate::due).forEach(experiment -> dropFrom(experiment.id(), millis));
        }
    }

    private List<Candidate> experimentsAfter(long id, long millis) {
        return transactions.read(() -> jdbc.sql(NEXT_EXPERIMENTS)
                .param("after", id)
                .param("millis", millis)
                .query((row, index) -> new Candidate(row.getLong("id"), row.getBoolean("due")))
                .list());
    }

    private void dropFrom(long experimentId, long millis) {
        Optional<Long> next = Optional.of(0L);
        while (next.isPresent() && !Thread.currentThread().isInterrupted()) {
            long after = next.get();
            next = transactions.write(() -> jdbc.sql(DROP_CHUNK)
                    .param("id", experimentId)
                    .param("after", after)
                    .param("millis", millis)
                    .query(Long.class)
                    .optional());
        }
    }
}
