package dev.tailbound.state;

import static java.util.Objects.requireNonNull;

import dev.tailbound.bandit.rule.LearnerSettings;
import dev.tailbound.bandit.segment.Segment;
import dev.tailbound.bandit.segment.SegmentStore;
import dev.tailbound.platform.database.BulkWrite;
import dev.tailbound.platform.database.DamagedState;
import dev.tailbound.platform.database.StoredFormat;
import dev.tailbound.platform.database.Transactions;
import dev.tailbound.state.layout.Bytes;
import dev.tailbound.state.layout.CommonLayout;
import dev.tailbound.state.layout.Delta;
import dev.tailbound.state.layout.RowKey;
import dev.tailbound.state.layout.SegmentLayout;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.JdbcTemplate;

/**
 * A learner's rows as they are stored, with the patches applied. It has all of the common learner's, and of the segments'
 * at least those that have a patch. It is used within the transaction that it came from or is locked by.
 */
final class StoredRows implements SegmentStore {
    /** Beyond this size a fold drops the segments' rows from memory, since they can be read again. */
    private static final int MOST_BYTES = 2 << 20;

    /** Every reader fetches patched rows of segments one by one, so a commit that touches more rows writes them whole. */
    private static final int MOST_PATCHED = 100;

    private final long experimentId;
    private final JdbcTemplate jdbc;
    private final Transactions transactions;
    private final Map<RowKey, byte[]> rows = new HashMap<>();
    private final Set<RowKey> patched = new HashSet<>();
    private Patches patches = Patches.NONE;
    private boolean mustFold;
    private int bytes;

    /** What the commits of one transaction have to write. */
    record Writes(List<Patches.Slot> slots, List<StoredRow> evidence, List<StoredRow> parts) {
        Writes() {
            this(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        }

        void addTo(BulkWrite write) {
            Patches.write(slots, write);
            EvidenceTable.write(evidence, write);
            StoredRow.write(parts, write);
        }
    }

    /** It starts with no rows. */
    StoredRows(long experimentId, JdbcTemplate jdbc, Transactions transactions) {
        this.experimentId = experimentId;
        this.jdbc = jdbc;
        this.transactions = transactions;
    }

    static StoredRows read(CommitColumns columns, JdbcTemplate jdbc, Transactions transactions) {
        StoredRows stored = new StoredRows(columns.experimentId(), jdbc, transactions);
        EvidenceTable.readAll(columns.experimentId(), jdbc, stored::keep);
        if (columns.hasParts() || columns.format() >= StoredFormat.METRICS) {
            StoredRow.read(columns.experimentId(), CommonLayout.NAME, jdbc)
                    .forEach((part, row) -> stored.keep(new RowKey(CommonLayout.NAME, part), row));
        }
        if (columns.hasParts() && !stored.hasCommonParts()) {
            throw new DamagedState("its rows in the learner_part table are missing", null);
        }
        stored.catchUp(columns);
        return stored;
    }

    Patches patches() {
        return patches;
    }

    boolean hasCommonParts() {
        return rows.containsKey(CommonLayout.WHOLE);
    }

    int bytes() {
        return bytes;
    }

    /** Applies the patches that it lacks, and returns the rows that they changed. */
    Set<RowKey> catchUp(CommitColumns latest) {
        if (latest.missingSlots() > 0) {
            throw new DamagedState(latest.missingSlots() + " of its rows in the patch table are missing", null);
        }
        ByteBuffer sequence = ByteBuffer.wrap(latest.newPatches());
        Set<RowKey> changed = new HashSet<>();
        while (sequence.hasRemaining()) {
            RowKey key = RowKey.read(sequence);
            byte[] before = rows.get(key);
            keep(key, Delta.apply(before != null ? before : StoredRow.read(experimentId, key, jdbc), sequence));
            changed.add(key);
        }
        patched.addAll(changed);
        patches = latest.patches();
        return changed;
    }

    Map<RowKey, byte[]> all() {
        return Collections.unmodifiableMap(rows);
    }

    @Override
    public @Nullable Segment read(String name, LearnerSettings common) {
        Map<Integer, byte[]> parts = StoredRow.read(experimentId, name, jdbc);
        parts.replaceAll((part, whole) -> rows.getOrDefault(new RowKey(name, part), whole));
        return SegmentLayout.read(name, common, parts);
    }

    /** For segments that must leave memory before the commit. */
    @Override
    public void write(List<Segment> segments) {
        List<StoredRow> early = new ArrayList<>();
        SegmentLayout.changedIn(segments).forEach((key, row) -> {
            forget(key);
            early.add(new StoredRow(experimentId, key, row));
        });
        BulkWrite write = new BulkWrite();
        StoredRow.write(early, write);
        write.run(jdbc);
        transactions.renew();
        mustFold = true;
    }

    @Override
    public void remove(String name) {
        forgetAll(key -> name.equals(key.segment()));
        jdbc.update("DELETE FROM learner_part WHERE experiment_id = ? AND segment = ?", experimentId, name);
        mustFold = true;
    }

    /**
     * Stores one commit's changes, as a patch if it can.
     *
     * @param patchesFrom that commit's version if patches are to go on after it, or else null
     */
    void store(Map<RowKey, byte[]> changed, @Nullable Long patchesFrom, Writes writes) {
        changed.entrySet().removeIf(row -> Arrays.equals(row.getValue(), rows.get(row.getKey())));
        boolean mayPatch = patchesFrom != null
                && patches.from() != null
                && !mustFold
                && patches.slots() < Patches.MOST_SLOTS
                && changed.size() <= MOST_PATCHED
                && rows.keySet().containsAll(changed.keySet())
                && patched.size() <= MOST_PATCHED;
        List<Patches.Slot> slots = mayPatch ? patches.slotsFor(experimentId, patchOf(changed)) : List.of();
        changed.forEach(this::keep);
        patched.addAll(changed.keySet());
        if (mayPatch && patches.slots() + slots.size() <= Patches.MOST_SLOTS) {
            writes.slots().addAll(slots);
            patches = new Patches(patches.from(), patches.slots() + slots.size());
        } else {
            fold(writes);
            patches = new Patches(patchesFrom, 0);
        }
    }

    void fold(Writes writes) {
        patched.forEach(key -> (key.segment() == null ? writes.evidence() : writes.parts())
                .add(new StoredRow(experimentId, key, requireNonNull(rows.get(key)))));
        patched.clear();
        mustFold = false;
        if (bytes > MOST_BYTES) {
            forgetAll(key -> key.segment() != null && !key.segment().equals(CommonLayout.NAME));
        }
    }

    private byte[] patchOf(Map<RowKey, byte[]> changed) {
        // A patch is seldom longer than its rows. With too small a buffer, all the deltas would be worked out again.
        return Bytes.of(
                256 + changed.values().stream().mapToInt(row -> row.length).sum(),
                patch -> changed.forEach((key, row) -> {
                    key.write(patch);
                    Delta.write(requireNonNull(rows.get(key)), row, patch);
                }));
    }

    private void keep(RowKey key, byte[] row) {
        byte[] before = rows.put(key, row);
        bytes += row.length - (before == null ? 0 : before.length);
    }

    private void forgetAll(Predicate<RowKey> which) {
        rows.keySet().stream().filter(which).toList().forEach(this::forget);
    }

    private void forget(RowKey key) {
        byte[] row = rows.remove(key);
        bytes -= row == null ? 0 : row.length;
        patched.remove(key);
    }
}
