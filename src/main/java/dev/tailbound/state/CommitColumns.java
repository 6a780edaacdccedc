package dev.tailbound.state;

import static java.util.Objects.requireNonNullElse;

import dev.tailbound.commit.Stamp;
import dev.tailbound.commit.Turn;
import dev.tailbound.platform.database.BulkWrite;
import dev.tailbound.platform.database.Columns;
import dev.tailbound.platform.database.StoredFormat;
import dev.tailbound.state.layout.CommonLayout;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.springframework.jdbc.core.JdbcTemplate;

/**
 * The columns of an experiment's row that commits write.
 *
 * @param newPatches those that the reader lacks
 * @param missingSlots how many of those are not in their table
 * @param leastCounted what {@link ExperimentState#integrityCount} must at least be
 * @param hasParts whether the common learner must have rows in the learner_part table
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
record CommitColumns(
        long experimentId,
        Stamp stamp,
        Instant writtenAt,
        long expiredThrough,
        CommonLayout.Header header,
        int format,
        Patches patches,
        byte[] newPatches,
        int missingSlots,
        long leastCounted,
        boolean hasParts) {
    private static final String READ = """
        SELECT id, version, revision, receipts, written_at, expired_through, served, lowest_losses, last_draw, evidence_half_life,
                   format, patched_from, patches, least_counted, has_parts, bytes, greatest(0, patches - first_slot) - slots AS missing
            FROM experiment,
                 LATERAL (SELECT CASE WHEN patched_from = ?::bigint THEN ?::int ELSE 0 END AS first_slot) wanted,
                 LATERAL (SELECT string_agg(bytes, '' ORDER BY slot) AS bytes, count(*) AS slots FROM patch
                          WHERE experiment_id = id AND slot >= first_slot AND slot < patches) found
            WHERE key = ?""";

    /** The last condition keeps a plan that was made for a small table from reading every row. */
    private static final String WRITE = """
        UPDATE experiment e
        SET written_at = now(), version = n.version, rounds = n.rounds, expired_through = n.expired_through, last_draw = n.last_draw,
            served = n.served::bigint[], lowest_losses = n.lowest::float8[], receipts = n.receipts::bigint[],
            format = greatest(e.format, n.format), evidence_half_life = NULL, patched_from = n.patched_from, patches = n.patches,
                least_counted = n.counted, has_parts = n.has_parts
            FROM (SELECT unnest(?::bigint[]), unnest(?::bigint[]), unnest(?::bigint[]), unnest(?::bigint[]), unnest(?::boolean[]),
                unnest(?::text[]), unnest(?::text[]), unnest(?::text[]), unnest(?::int[]), unnest(?::bigint[]), unnest(?::int[]),
                         unnest(?::bigint[]), unnest(?::boolean[]))
                 AS n(id, version, rounds, expired_through, last_draw, served, lowest, receipts, format, patched_from, patches, counted, has_parts)
            WHERE e.id = n.id AND e.id = ANY(?::bigint[])""";

    static Optional<CommitColumns> read(String key, Patches known, JdbcTemplate jdbc) {
        return jdbc
                .query(READ, (row, index) -> read(row), requireNonNullElse(known.from(), -1L), known.slots(), key)
                .stream()
                .findFirst();
    }

    /** Takes the experiment's lock first. One statement could see the row of a later commit than its patches. */
    static Optional<CommitColumns> lockAndRead(String key, JdbcTemplate jdbc) {
        jdbc.queryForList("SELECT id FROM experiment WHERE key = ? FOR NO KEY UPDATE", key);
        return read(key, Patches.NONE, jdbc);
    }

    /** That of an experiment that has never been stored. */
    static CommitColumns none(long experimentId) {
        return new CommitColumns(
                experimentId,
                Stamp.NONE,
                Instant.EPOCH,
                0,
                CommonLayout.Header.NONE,
                StoredFormat.FIRST,
                Patches.NONE,
                new byte[0],
                0,
                0,
                false);
    }

    static void write(List<Turn<ExperimentState>> turns, BulkWrite write) {
        write.add(WRITE, turns)
                .longs(Turn::experimentId)
                .longs(turn -> turn.stamp().version())
                .longs(turn -> turn.state().rounds())
                .longs(turn -> turn.state().expiredThrough())
                .booleans(turn -> turn.state().common().traffic().lastDraw())
                .texts(turn -> Columns.arrayLiteral(
                        Arrays.toString(turn.state().common().traffic().served())))
                .texts(turn -> Columns.arrayLiteral(
                        Arrays.toString(turn.state().common().losses().lowestLosses())))
                .texts(turn -> Columns.arrayLiteral(
                        turn.stamp().receipts().newestFirst().toString()))
                .ints(turn -> turn.state().format())
                .nullableLongs(turn -> turn.state().rows().patches().from())
                .ints(turn -> turn.state().rows().patches().slots())
                .longs(turn -> turn.state().integrityCount())
                .booleans(turn -> turn.state().rows().hasCommonParts())
                .longs(Turn::experimentId);
    }

    private static CommitColumns read(ResultSet row) throws SQLException {
        Long[] served = (Long[]) row.getArray("served").getArray();
        Double[] lowest = (Double[]) row.getArray("lowest_losses").getArray();
        CommonLayout.Header header = new CommonLayout.Header(
                Stream.of(served).mapToLong(Long::longValue).toArray(),
                Stream.of(lowest).mapToDouble(Double::doubleValue).toArray(),
                row.getObject("last_draw", Boolean.class),
                row.getObject("evidence_half_life", Double.class));
        return new CommitColumns(
                row.getLong("id"),
                Stamp.read(row),
                row.getObject("written_at", OffsetDateTime.class).toInstant(),
                row.getLong("expired_through"),
                header,
                row.getInt("format"),
                Patches.read(row),
                requireNonNullElse(row.getBytes("bytes"), new byte[0]),
                row.getInt("missing"),
                row.getLong("least_counted"),
                row.getBoolean("has_parts"));
    }
}
