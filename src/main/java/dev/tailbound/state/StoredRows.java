package dev.tailbound.state;

import static java.util.Objects.requireNonNull;

import dev.tailbound.bandit.evidence.Stored;
import dev.tailbound.bandit.segment.SegmentStore;
import dev.tailbound.platform.database.BulkWrite;
import dev.tailbound.platform.database.DamagedState;
import dev.tailbound.platform.database.StoredFormat;
import dev.tailbound.platform.database.Transactions;
import dev.tailbound.state.layout.Delta;
import dev.tailbound.state.layout.RowKey;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.JdbcTemplate;

/**
 * A learner's rows as they are stored, with the patches applied. It has all of the common learner's, and of the segments'
 * at least those that have a patch. It is used within the transaction that it came from or is locked by.
 */
final class StoredRows implements SegmentStore {
    /** Beyond this, a fold forgets the segments' rows. */
    private static final int MOST_BYTES = 2 << 20;

    /** Every reader fetches a segment's patched rows one by one. And more in one commit are an import or the like. */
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
    record Writes(List<Patches.Slot> slots, List<PartRow> evidence, List<PartRow> parts) {
        Writes() {
            this(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        }

        void addTo(BulkWrite write) {
            Patches.write(slots, write);
            EvidenceRow.write(evidence, write);
            PartRow.write(parts, write);
        }
    }

    /** It has no rows. */
    StoredRows(long experimentId, JdbcTemplate jdbc, Transactions transactions) {
        this.experimentId = experimentId;
        this.jdbc = jdbc;
        this.transactions = transactions;
    }

    static StoredRows read(CommitColumns progress, JdbcTemplate jdbc, Transactions transactions) {
        StoredRows stored = new StoredRows(progress.experimentId(), jdbc, transactions);
        EvidenceRow.readAll(progress.experimentId(), jdbc)
                .forEach((arm, row) -> stored.keep(new RowKey(null, arm), row));
        if (progress.hasParts() || progress.format() >= StoredFormat.METRICS) {
            stored.partsOf(CommonParts.NAME)
                    .forEach((part, row) -> stored.keep(new RowKey(CommonParts.NAME, part), row));
        }
        if (progress.hasParts() && !stored.hasCommonParts()) {
            throw new DamagedState("its rows in the learner_part table are missing", null);
        }
        stored.catchUp(progress);
        return stored;
    }

    Patches patches() {
        return patches;
    }

    boolean hasCommonParts() {
        return rows.containsKey(CommonParts.ALWAYS_STORED);
    }

    int bytes() {
        return bytes;
    }

    /** Applies the patches that it lacks, and returns the places that they changed. */
    Set<RowKey> catchUp(CommitColumns latest) {
        if (latest.missingSlots() > 0) {
            throw new DamagedState(latest.missingSlots() + " of its rows in the patch table are missing", null);
        }
        ByteBuffer sequence = ByteBuffer.wrap(latest.newPatches());
        Set<RowKey> changed = new HashSet<>();
        while (sequence.hasRemaining()) {
            RowKey place = RowKey.read(sequence);
            byte[] before = rows.get(place);
            keep(place, Delta.apply(before != null ? before : PartRow.read(experimentId, place, jdbc), sequence));
            changed.add(place);
        }
        patched.addAll(changed);
        patches = latest.patches();
        return changed;
    }

    /** An arm that has no row yet gets an empty one. */
    EvidenceRow evidence(int arm) {
        return EvidenceRow.of(rows.get(new RowKey(null, arm)));
    }

    /** Those that it has in memory. */
    Map<Integer, byte[]> known(String segment) {
        Map<Integer, byte[]> parts = new HashMap<>();
        rows.forEach((place, row) -> {
            if (segment.equals(place.segment())) {
                parts.put(place.part(), row);
            }
        });
        return parts;
    }

    @Override
    public Map<Integer, byte[]> partsOf(String name) {
        Map<Integer, byte[]> parts = PartRow.read(experimentId, name, jdbc);
        parts.replaceAll((part, whole) -> rows.getOrDefault(new RowKey(name, part), whole));
        return parts;
    }

    @Override
    public void put(Map<String, Map<Integer, byte[]>> parts) {
        List<PartRow> early = new ArrayList<>();
        PartRow.byPlace(parts).forEach((place, row) -> {
            forget(place);
            early.add(new PartRow(experimentId, place, row));
        });
        BulkWrite write = new BulkWrite();
        PartRow.write(early, write);
        write.run(jdbc);
        transactions.renew();
        mustFold = true;
    }

    @Override
    public void remove(String name) {
        known(name).keySet().forEach(part -> forget(new RowKey(name, part)));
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
        patched.forEach(place -> (place.segment() == null ? writes.evidence() : writes.parts())
                .add(new PartRow(experimentId, place, requireNonNull(rows.get(place)))));
        patched.clear();
        mustFold = false;
        if (bytes > MOST_BYTES) {
            rows.keySet().stream()
                    .filter(place -> place.segment() != null && !place.segment().equals(CommonParts.NAME))
                    .toList()
                    .forEach(this::forget);
        }
    }

    private byte[] patchOf(Map<RowKey, byte[]> changed) {
        return Stored.bytes(
                4096,
                patch -> changed.forEach((place, row) -> {
                    place.write(patch);
                    Delta.write(requireNonNull(rows.get(place)), row, patch);
                }));
    }

    private void keep(RowKey place, byte[] row) {
        byte[] before = rows.put(place, row);
        bytes += row.length - (before == null ? 0 : before.length);
    }

    private void forget(RowKey place) {
        byte[] row = rows.remove(place);
        bytes -= row == null ? 0 : row.length;
        patched.remove(place);
    }
}
