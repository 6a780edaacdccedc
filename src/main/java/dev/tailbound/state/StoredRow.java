package dev.tailbound.state;

import static java.util.Objects.requireNonNull;

import dev.tailbound.platform.database.BulkWrite;
import dev.tailbound.state.layout.RowKey;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.RowCallbackHandler;

/** A row with its content, to be written. This class reads and writes the learner_part table. */
@SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
record StoredRow(long experimentId, RowKey key, byte[] state) {
    private static final String OF_A_SEGMENT = " FROM learner_part WHERE experiment_id = ? AND segment = ?";
    private static final String WRITE = """
            INSERT INTO learner_part (experiment_id, segment, part, state)
            SELECT unnest(?::bigint[]), unnest(?::text[]), unnest(?::int[]), unnest(?::bytea[])
            ON CONFLICT (experiment_id, segment, part) DO UPDATE SET state = excluded.state""";

    static Map<Integer, byte[]> read(long experimentId, String segment, JdbcTemplate jdbc) {
        Map<Integer, byte[]> parts = new HashMap<>();
        RowCallbackHandler keep = row -> parts.put(row.getInt("part"), row.getBytes("state"));
        jdbc.query("SELECT part, state" + OF_A_SEGMENT, keep, experimentId, segment);
        return parts;
    }

    static byte[] read(long experimentId, RowKey key, JdbcTemplate jdbc) {
        String query = "SELECT state" + OF_A_SEGMENT + " AND part = ?";
        return requireNonNull(jdbc.queryForObject(query, byte[].class, experimentId, key.segment(), key.part()));
    }

    static List<String> segmentsOf(long experimentId, JdbcTemplate jdbc) {
        String query = "SELECT DISTINCT segment FROM learner_part WHERE experiment_id = ? AND segment > '' ORDER BY 1";
        return jdbc.queryForList(query, String.class, experimentId);
    }

    static void write(List<StoredRow> rows, BulkWrite write) {
        write.add(WRITE, rows)
                .longs(StoredRow::experimentId)
                .texts(row -> row.key().segment())
                .ints(row -> row.key().part())
                .bytes(StoredRow::state);
    }
}
