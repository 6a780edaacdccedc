package dev.tailbound.log;

import static java.util.Objects.requireNonNull;

import dev.tailbound.bandit.rule.Choice;
import dev.tailbound.bandit.rule.Reason;
import dev.tailbound.bandit.rule.Safeguard;
import dev.tailbound.commit.Slice;
import dev.tailbound.commit.Table;
import dev.tailbound.commit.Turn;
import dev.tailbound.platform.database.BulkWrite;
import dev.tailbound.platform.database.Columns;
import dev.tailbound.platform.database.Deletions;
import dev.tailbound.platform.text.WireName;
import dev.tailbound.state.ExperimentState;
import io.micrometer.core.instrument.MeterRegistry;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.OffsetDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;

@Component
public class DecisionTable implements Table<ExperimentState> {
    /** By round: the decisions that a turn makes, and those from before it that it looks up and settles. */
    public static final Slice.Name<Long, DecisionRow> MADE = new Slice.Name<>();

    public static final Slice.Name<Long, DecisionRow> EARLIER = new Slice.Name<>();

    private static final String COLUMNS =
            "round, nonce, arm, reason, safeguard, subject, decided_at, settled_at, loss, timed_out, metrics, segment, segment_round";
    private static final String FETCH = Slice.lookup("decision", "round", "bigint", COLUMNS);
    private static final String INSERT = """
            INSERT INTO decision (decided_at, experiment_id, round, nonce, arm, reason, subject, safeguard, segment,
                segment_round)
            SELECT (SELECT ?::text::timestamptz), unnest(?::bigint[]), unnest(?::bigint[]), unnest(?::bigint[]),
                   unnest(?::int[]), unnest(?::text[]), unnest(?::text[]), unnest(?::text[]), unnest(?::text[]),
                unnest(?::bigint[])""";
    /**
     * The rows always exist. An UPDATE with a join could keep a plan from when the table was small, and read all of it;
     * a conflict is always found by key.
     */
    private static final String SETTLE = """
            INSERT INTO decision (nonce, arm, reason, decided_at, settled_at, experiment_id, round, loss, timed_out,
                metrics)
            SELECT 0, 0, '', 'epoch', (SELECT ?::text::timestamptz),
                   unnest(?::bigint[]), unnest(?::bigint[]), unnest(?::float8[]), unnest(?::boolean[]), unnest(?::text[])::float8[]
            ON CONFLICT (experiment_id, round) DO UPDATE
            SET settled_at = excluded.settled_at, loss = excluded.loss, timed_out = excluded.timed_out,
                metrics = excluded.metrics""";

    private final JdbcTemplate jdbc;
    private final Deletions deletions;
    private final DecisionMeters meters;

    DecisionTable(JdbcTemplate jdbc, Deletions deletions, MeterRegistry meters) {
        this.jdbc = jdbc;
        this.deletions = deletions;
        this.meters = new DecisionMeters(meters);
    }

    @Override
    public void fetch(List<Turn<ExperimentState>> turns) {
        EARLIER.fetch(turns, jdbc, FETCH, keys -> keys.longs(Slice.Wanted::key), DecisionTable::read);
    }

    @Override
    public void write(List<Turn<ExperimentState>> turns, BulkWrite write) {
        String now = turns.get(0).now().toString();
        write.add(
                INSERT,
                MADE.changedIn(turns),
                columns -> columns.with(now)
                        .longs(Slice.Changed::experimentId)
                        .longs(Slice.Changed::key)
                        .longs(made -> made.row().id().nonce())
                        .ints(made -> made.row().choice().arm())
                        .texts(made -> WireName.of(made.row().choice().reason()))
                        .texts(made -> made.row().subject())
                        .texts(made -> WireName.ofNullable(made.row().choice().safeguard()))
                        .texts(made -> made.row().segment())
                        .nullableLongs(made -> made.row().segmentRound()));
        write.add(
                SETTLE,
                EARLIER.changedIn(turns),
                columns -> columns.with(now)
                        .longs(Slice.Changed::experimentId)
                        .longs(Slice.Changed::key)
                        .nullableDoubles(settled -> settled.row().loss())
                        .booleans(settled ->
                                requireNonNull(settled.row().settlement()).timedOut())
                        .texts(settled -> furtherMetrics(settled.row().values())));
    }

    @Override
    public void committed(Turn<ExperimentState> turn) {
        turn.rows(MADE).changedRows().forEach(meters::countMade);
        turn.rows(EARLIER).changedRows().forEach(meters::countSettled);
    }

    @Override
    public void purge(long experimentId) {
        deletions.deleteAll("decision", "experiment_id = ?", experimentId);
    }

    List<DecisionRow> after(long experimentId, long round, int limit) {
        return jdbc.query(
                "SELECT " + COLUMNS + " FROM decision WHERE experiment_id = ? AND round > ? ORDER BY round LIMIT ?",
                DecisionTable::read,
                experimentId,
                round,
                limit);
    }

    private static DecisionRow read(ResultSet row, int index) throws SQLException {
        OffsetDateTime settledAt = row.getObject("settled_at", OffsetDateTime.class);
        String safeguard = row.getString("safeguard");
        return new DecisionRow(
                new DecisionId(row.getLong("round"), row.getLong("nonce")),
                new Choice(
                        row.getInt("arm"),
                        WireName.parse(Reason.class, row.getString("reason")),
                        safeguard == null ? null : WireName.parse(Safeguard.class, safeguard)),
                row.getString("subject"),
                row.getString("segment"),
                row.getObject("segment_round", Long.class),
                row.getObject("decided_at", OffsetDateTime.class).toInstant(),
                settledAt == null
                        ? null
                        : new DecisionRow.Settlement(values(row), settledAt.toInstant(), row.getBoolean("timed_out")));
    }

    private static double[] values(ResultSet row) throws SQLException {
        Double loss = row.getObject("loss", Double.class);
        java.sql.Array further = row.getArray("metrics");
        if (further == null) {
            return loss == null ? new double[0] : new double[] {loss};
        }
        return Stream.concat(Stream.of(loss), Stream.of((Double[]) further.getArray()))
                .mapToDouble(Double::doubleValue)
                .toArray();
    }

    private static @Nullable String furtherMetrics(double[] values) {
        return values.length < 2
                ? null
                : Columns.arrayLiteral(Arrays.toString(Arrays.copyOfRange(values, 1, values.length)));
    }
}
