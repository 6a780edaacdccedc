package dev.tailbound.support;

import java.time.Duration;
import java.time.Instant;
import org.springframework.jdbc.core.JdbcTemplate;

/** Writes a long decision log straight to the database. Every fourth call goes to the second arm, and every fiftieth fails. */
public record GeneratedLog(Trial trial, JdbcTemplate jdbc) {
    /** Only the service itself may update an experiment that has safeguards. */
    public static GeneratedLog of(Api api, JdbcTemplate jdbc) {
        return new GeneratedLog(api.create("'arms': ['a', 'b'], 'tau': 400, 'safeguards': false"), jdbc);
    }

    public long id() {
        return jdbc.queryForObject("SELECT id FROM experiment WHERE key = ?", Long.class, trial.key());
    }

    /** A failure's loss is 1,000 and any other 100. The decisions are spread evenly over the time. */
    public void append(int decisions, Instant from, Duration over) {
        jdbc.update("""
                INSERT INTO decision (experiment_id, round, nonce, decided_at, settled_at, loss, arm, reason, failed)
                SELECT id, rounds + n + 1, n, at, at, CASE WHEN n % 50 = 0 THEN 1000 ELSE 100 END, (n % 4 = 0)::int,
                    'within-budget', n % 50 = 0
                FROM experiment, generate_series(0, ? - 1) n,
                    LATERAL (SELECT ?::timestamptz + n::float8 * ? / ? * interval '1 second' AS at) time
                WHERE id = ?""", decisions, from.toString(), over.toSeconds(), decisions, id());
        jdbc.update("UPDATE experiment SET rounds = rounds + ? WHERE id = ?", decisions, id());
    }
}
