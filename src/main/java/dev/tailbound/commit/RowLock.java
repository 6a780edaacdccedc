package dev.tailbound.commit;

import dev.tailbound.platform.database.OpeningQuery;
import java.time.Instant;
import java.time.temporal.ChronoUnit;

/** An experiment's row, held until the transaction ends. {@code now} is the database's clock, which all replicas share. */
record RowLock(long id, String key, Stamp stamp, Instant now) {
    private static final String LOCK = """
            SELECT id, key, version, revision, receipts, (date_part('epoch', statement_timestamp()) * 1e6)::bigint AS micros
            FROM experiment WHERE key = ANY(?::text[]) FOR NO KEY UPDATE""";

    /** Without {@code wait}, a row that someone else holds is left out, as a missing one is. */
    static OpeningQuery<RowLock> on(String[] keys, boolean wait) {
        return new OpeningQuery<>(
                wait ? LOCK : LOCK + " SKIP LOCKED",
                keys,
                (row, index) -> new RowLock(
                        row.getLong("id"),
                        row.getString("key"),
                        Stamp.read(row),
                        Instant.EPOCH.plus(row.getLong("micros"), ChronoUnit.MICROS)));
    }
}
