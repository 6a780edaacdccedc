package dev.tailbound.state;

import dev.tailbound.bandit.evidence.Moments;
import dev.tailbound.platform.database.BulkWrite;
import dev.tailbound.state.layout.EvidenceRow;
import dev.tailbound.state.layout.RowKey;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.function.BiConsumer;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.RowCallbackHandler;

/** Reads and writes the evidence table. Its rows are handled as bytes, which patches apply to. */
final class EvidenceTable {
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

    private EvidenceTable() {}

    static void readAll(long experimentId, JdbcTemplate jdbc, BiConsumer<RowKey, byte[]> keep) {
        RowCallbackHandler handler = row ->
                keep.accept(new RowKey(null, row.getInt("arm")), read(row).toBytes());
        jdbc.query(READ, handler, experimentId);
    }

    static void write(List<StoredRow> rows, BulkWrite write) {
        List<Keyed> keyed = rows.stream()
                .map(row -> new Keyed(row.experimentId(), row.key().part(), EvidenceRow.read(row.state())))
                .toList();
        write.add(WRITE, keyed)
                .longs(Keyed::experimentId)
                .ints(Keyed::arm)
                .longs(each -> each.row.moments().count())
                .longs(each -> each.row.imported())
                .longs(each -> each.row.timedOut())
                .longs(each -> each.row.asOf())
                .doubles(each -> each.row.moments().weight())
                .doubles(each -> each.row.moments().squaredWeight())
                .doubles(each -> each.row.moments().mean())
                .doubles(each -> each.row.moments().sumSquares())
                .bytes(each -> each.row.centroids())
                .longs(each -> each.row.dropped())
                .longs(each -> each.row.cancelled())
                .bytes(each -> each.row.watch())
                .bytes(each -> each.row.notes());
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
}
