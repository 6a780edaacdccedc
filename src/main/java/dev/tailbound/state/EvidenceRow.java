package dev.tailbound.state;

import static java.util.Objects.requireNonNull;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.WatchLayout;
import dev.tailbound.bandit.evidence.Evidence;
import dev.tailbound.bandit.evidence.Moments;
import dev.tailbound.bandit.evidence.Notes;
import dev.tailbound.bandit.evidence.Stored;
import dev.tailbound.bandit.evidence.Summary;
import dev.tailbound.bandit.traffic.Traffic;
import dev.tailbound.platform.database.BulkWrite;
import dev.tailbound.state.layout.RowKey;
import java.nio.ByteBuffer;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.RowCallbackHandler;

/** One row of the evidence table: an arm's, or that of all losses incurred. Patches apply to its form as bytes. */
@SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
record EvidenceRow(
        Moments moments,
        long asOf,
        long dropped,
        long imported,
        long timedOut,
        long cancelled,
        byte[] centroids,
        byte @Nullable [] watch,
        byte @Nullable [] notes) {
    static final int INCURRED = -1;

    private static final int FIXED_BYTES = 10 * Long.BYTES + 3 * Integer.BYTES;

    private static final String READ = """
            SELECT arm, count, imported, timed_out, as_of, weight, squared_weight, mean, sum_squares,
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

    private record Keyed(long experimentId, int arm, EvidenceRow row) {}

    /** By arm, as bytes. */
    static Map<Integer, byte[]> readAll(long experimentId, JdbcTemplate jdbc) {
        Map<Integer, byte[]> rows = new HashMap<>();
        RowCallbackHandler keep = row -> rows.put(row.getInt("arm"), read(row).toBytes());
        jdbc.query(READ, keep, experimentId);
        return rows;
    }

    /** Null is a row that has not been written yet. */
    static EvidenceRow of(byte @Nullable [] bytes) {
        if (bytes == null) {
            return of(new Evidence(), Traffic.Counts.NONE, null, null);
        }
        ByteBuffer stored = ByteBuffer.wrap(bytes);
        return new EvidenceRow(
                new Moments(
                        stored.getLong(),
                        stored.getDouble(),
                        stored.getDouble(),
                        stored.getDouble(),
                        stored.getDouble()),
                stored.getLong(),
                stored.getLong(),
                stored.getLong(),
                stored.getLong(),
                stored.getLong(),
                requireNonNull(Stored.getBytes(stored)),
                Stored.getBytes(stored),
                Stored.getBytes(stored));
    }

    /** The bytes of a row that counts so many losses, and has no evidence from them. */
    static byte[] ofForgotten(long losses) {
        return of(new Evidence(Moments.NONE, new Summary(), 0, losses), Traffic.Counts.NONE, null, null)
                .toBytes();
    }

    static Map<RowKey, byte[]> changedIn(Learner learner) {
        Map<RowKey, byte[]> rows = new HashMap<>();
        learner.changes()
                .arms()
                .forEach(arm -> rows.put(
                        new RowKey(null, arm),
                        of(
                                        learner.losses().arm(arm),
                                        learner.traffic().of(arm),
                                        WatchLayout.write(learner, arm, 0),
                                        learner.notes().toBytes(arm))
                                .toBytes()));
        if (!rows.isEmpty() || learner.changes().isWhole()) {
            rows.put(
                    new RowKey(null, INCURRED),
                    of(
                                    learner.traffic().incurred(),
                                    Traffic.Counts.NONE,
                                    learner.traffic().latelyAsBytes(),
                                    learner.notes().toBytes(Notes.WHOLE))
                            .toBytes());
        }
        return rows;
    }

    static void write(List<PartRow> rows, BulkWrite write) {
        write.add(
                WRITE,
                rows.stream()
                        .map(row -> new Keyed(row.experimentId(), row.place().part(), of(row.state())))
                        .toList(),
                columns -> columns.longs(Keyed::experimentId)
                        .ints(Keyed::arm)
                        .longs(each -> each.row.moments.count())
                        .longs(each -> each.row.imported)
                        .longs(each -> each.row.timedOut)
                        .longs(each -> each.row.asOf)
                        .doubles(each -> each.row.moments.weight())
                        .doubles(each -> each.row.moments.squaredWeight())
                        .doubles(each -> each.row.moments.mean())
                        .doubles(each -> each.row.moments.sumSquares())
                        .bytes(each -> each.row.centroids)
                        .longs(each -> each.row.dropped)
                        .longs(each -> each.row.cancelled)
                        .bytes(each -> each.row.watch)
                        .bytes(each -> each.row.notes));
    }

    Evidence evidence() {
        return new Evidence(moments, Summary.fromBytes(centroids), asOf, dropped);
    }

    Traffic.Counts counts(long decisions) {
        return new Traffic.Counts(decisions, moments.count() + dropped - imported, timedOut, imported, cancelled);
    }

    private static EvidenceRow of(
            Evidence evidence, Traffic.Counts counts, byte @Nullable [] watch, byte @Nullable [] notes) {
        return new EvidenceRow(
                evidence.moments(),
                evidence.asOf(),
                evidence.dropped(),
                counts.imported(),
                counts.timedOut(),
                counts.cancelled(),
                evidence.summary().toBytes(),
                watch,
                notes);
    }

    private static EvidenceRow read(ResultSet row) throws SQLException {
        return new EvidenceRow(
                new Moments(
                        row.getLong("count"),
                        row.getDouble("weight"),
                        row.getDouble("squared_weight"),
                        row.getDouble("mean"),
                        row.getDouble("sum_squares")),
                row.getLong("as_of"),
                row.getLong("dropped"),
                row.getLong("imported"),
                row.getLong("timed_out"),
                row.getLong("cancelled"),
                row.getBytes("centroids"),
                row.getBytes("watch"),
                row.getBytes("notes"));
    }

    private byte[] toBytes() {
        ByteBuffer stored = ByteBuffer.allocate(FIXED_BYTES
                + centroids.length
                + (watch == null ? 0 : watch.length)
                + (notes == null ? 0 : notes.length));
        stored.putLong(moments.count())
                .putDouble(moments.weight())
                .putDouble(moments.squaredWeight())
                .putDouble(moments.mean())
                .putDouble(moments.sumSquares());
        stored.putLong(asOf)
                .putLong(dropped)
                .putLong(imported)
                .putLong(timedOut)
                .putLong(cancelled);
        Stored.putBytes(stored, centroids);
        Stored.putBytes(stored, watch);
        Stored.putBytes(stored, notes);
        return stored.array();
    }
}
