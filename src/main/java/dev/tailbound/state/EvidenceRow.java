package dev.tailbound.state;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.evidence.Evidence;
import dev.tailbound.bandit.evidence.Moments;
import dev.tailbound.bandit.evidence.Notes;
import dev.tailbound.bandit.evidence.Summary;
import dev.tailbound.bandit.traffic.Traffic;
import dev.tailbound.platform.database.BulkWrite;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.JdbcTemplate;

/** One row of the evidence table: an arm's, or that of all losses incurred. */
@SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
record EvidenceRow(
        long experimentId,
        int arm,
        Evidence evidence,
        long imported,
        long timedOut,
        long cancelled,
        byte @Nullable [] watch,
        byte @Nullable [] notes) {
    static final int INCURRED = -1;

    private static final String READ = """
            SELECT experiment_id, arm, count, imported, timed_out, as_of, weight, squared_weight, mean, sum_squares,
                centroids, dropped, cancelled, watch, notes
            FROM evidence WHERE experiment_id = ?""";

    private static final String WRITE = """
            INSERT INTO evidence AS e (experiment_id, arm, count, imported, timed_out, as_of,
                                       weight, squared_weight, mean, sum_squares, centroids, dropped, cancelled, watch, notes)
            SELECT unnest(?::bigint[]), unnest(?::int[]), unnest(?::bigint[]), unnest(?::bigint[]), unnest(?::bigint[]),
                   unnest(?::bigint[]), unnest(?::float8[]), unnest(?::float8[]), unnest(?::float8[]),
                   unnest(?::float8[]), unnest(?::bytea[]), unnest(?::bigint[]), unnest(?::bigint[]),
                   unnest(?::bytea[]), unnest(?::bytea[])
            ON CONFLICT (experiment_id, arm) DO UPDATE
            SET count = excluded.count, imported = excluded.imported, timed_out = excluded.timed_out,
                as_of = excluded.as_of, weight = excluded.weight, squared_weight = excluded.squared_weight,
                mean = excluded.mean, sum_squares = excluded.sum_squares, centroids = excluded.centroids,
                dropped = excluded.dropped, cancelled = excluded.cancelled, watch = excluded.watch, notes = excluded.notes""";

    /** By arm. One that has no row yet gets an empty one. */
    static IntFunction<EvidenceRow> readAll(long experimentId, JdbcTemplate jdbc) {
        Map<Integer, EvidenceRow> stored = jdbc.query(READ, (row, index) -> read(row), experimentId).stream()
                .collect(Collectors.toMap(EvidenceRow::arm, row -> row));
        return arm -> stored.getOrDefault(arm, new EvidenceRow(experimentId, arm, new Evidence(), 0, 0, 0, null, null));
    }

    static List<EvidenceRow> changedIn(ExperimentState state) {
        long id = state.experiment().id();
        Learner learner = state.learner();
        List<EvidenceRow> rows = new ArrayList<>();
        learner.changes().arms().forEach(arm -> {
            Traffic.Counts counts = learner.traffic().of(arm);
            rows.add(new EvidenceRow(
                    id,
                    arm,
                    learner.knowledge().arm(arm),
                    counts.imported(),
                    counts.timedOut(),
                    counts.cancelled(),
                    learner.safeguards().toBytes(arm, 0),
                    learner.notes().toBytes(arm)));
        });
        if (!rows.isEmpty() || learner.changes().isWhole()) {
            rows.add(new EvidenceRow(
                    id,
                    INCURRED,
                    learner.traffic().incurred(),
                    0,
                    0,
                    0,
                    learner.traffic().latelyAsBytes(),
                    learner.notes().toBytes(Notes.WHOLE)));
        }
        return rows;
    }

    static void write(List<EvidenceRow> rows, BulkWrite write) {
        write.add(
                WRITE,
                rows,
                columns -> columns.longs(EvidenceRow::experimentId)
                        .ints(EvidenceRow::arm)
                        .longs(row -> row.evidence().count())
                        .longs(EvidenceRow::imported)
                        .longs(EvidenceRow::timedOut)
                        .longs(row -> row.evidence().asOf())
                        .doubles(row -> row.evidence().moments().weight())
                        .doubles(row -> row.evidence().moments().squaredWeight())
                        .doubles(row -> row.evidence().moments().mean())
                        .doubles(row -> row.evidence().moments().sumSquares())
                        .bytes(row -> row.evidence().summary().toBytes())
                        .longs(row -> row.evidence().dropped())
                        .longs(EvidenceRow::cancelled)
                        .bytes(EvidenceRow::watch)
                        .bytes(EvidenceRow::notes));
    }

    Traffic.Counts counts(long decisions) {
        return new Traffic.Counts(decisions, evidence.seen() - imported, timedOut, imported, cancelled);
    }

    private static EvidenceRow read(ResultSet row) throws SQLException {
        Moments moments = new Moments(
                row.getLong("count"),
                row.getDouble("weight"),
                row.getDouble("squared_weight"),
                row.getDouble("mean"),
                row.getDouble("sum_squares"));
        return new EvidenceRow(
                row.getLong("experiment_id"),
                row.getInt("arm"),
                new Evidence(
                        moments,
                        Summary.fromBytes(row.getBytes("centroids")),
                        row.getLong("as_of"),
                        row.getLong("dropped")),
                row.getLong("imported"),
                row.getLong("timed_out"),
                row.getLong("cancelled"),
                row.getBytes("watch"),
                row.getBytes("notes"));
    }
}
