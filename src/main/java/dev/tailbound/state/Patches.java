package dev.tailbound.state;

import dev.tailbound.platform.database.BulkWrite;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How far an experiment's patches go. They are one sequence of row keys and deltas, cut into slots of the patch table.
 *
 * @param from the version after which they start; null while commits write whole rows
 */
record Patches(@Nullable Long from, int slots) {
    static final Patches NONE = new Patches(null, 0);
    /** More slots would save writes, but every reader has to apply them all. */
    static final int MOST_SLOTS = 128;

    /** PostgreSQL would compress a longer one, or move it out of its row. */
    private static final int SLOT_BYTES = 1900;

    private static final String WRITE = """
        INSERT INTO patch (experiment_id, slot, bytes) SELECT unnest(?::bigint[]), unnest(?::int[]), unnest(?::bytea[])
        ON CONFLICT (experiment_id, slot) DO UPDATE SET bytes = excluded.bytes""";

    @SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
    record Slot(long experimentId, int number, byte[] bytes) {}

    static Patches read(ResultSet row) throws SQLException {
        return new Patches(row.getObject("patched_from", Long.class), row.getInt("patches"));
    }

    static void write(List<Slot> slots, BulkWrite write) {
        write.add(WRITE, slots).longs(Slot::experimentId).ints(Slot::number).bytes(Slot::bytes);
    }

    boolean continues(Patches earlier) {
        return from != null && from.equals(earlier.from);
    }

    /** The slots that would come next. */
    List<Slot> slotsFor(long experimentId, byte[] patch) {
        List<Slot> next = new ArrayList<>();
        for (int start = 0; start < patch.length; start += SLOT_BYTES) {
            next.add(new Slot(
                    experimentId,
                    slots + next.size(),
                    Arrays.copyOfRange(patch, start, Math.min(patch.length, start + SLOT_BYTES))));
        }
        return next;
    }
}
