package dev.tailbound.state.layout;

import static java.util.Objects.requireNonNullElse;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.evidence.Notes;
import dev.tailbound.bandit.evidence.Values;
import dev.tailbound.bandit.experiment.Learners;
import dev.tailbound.bandit.rule.LearnerSettings;
import dev.tailbound.bandit.segment.ComparedArm;
import dev.tailbound.bandit.segment.SegmentComparison;
import dev.tailbound.bandit.segment.SegmentStore;
import dev.tailbound.bandit.segment.Segments;
import dev.tailbound.bandit.segment.SpikeKind;
import dev.tailbound.bandit.segment.SpikeTracker;
import dev.tailbound.bandit.segment.SpikeTracker.Spike;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The common learner's rows. Each arm's loss is in an {@link EvidenceRow}. Its further metrics, and what it keeps for the segments,
 * are in the learner_part table, under a name that no segment has.
 */
public final class CommonLayout {
    public static final String NAME = "";

    /** The part that is there whenever any is. The other parts are arms. */
    public static final RowKey WHOLE = new RowKey(NAME, -1);

    /**
     * What the experiment's own row holds of the learner.
     *
     * @param served the decisions by arm; arms that have had none may be left off the end
     * @param agedBy the half-life that the stored weights still follow, if that setting has changed since
     */
    @SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
    public record Header(
            long[] served,
            double[] lowestLosses,
            @Nullable Boolean lastDraw,
            @Nullable Double agedBy) {

        public static final Header NONE = new Header(new long[0], new double[0], null, null);
    }

    private CommonLayout() {}

    public static Map<RowKey, byte[]> changedIn(Learners learners) {
        Learner common = learners.common();
        Map<RowKey, byte[]> rows = EvidenceRow.changedIn(common);
        Segments segments = learners.segments();
        SegmentComparison comparison = segments.comparison();
        if (common.metrics().size() > 1 || comparison != null || segments.hasDeleted()) {
            common.changes()
                    .arms()
                    .forEach(arm -> rows.put(new RowKey(NAME, arm), Bytes.of(4096, out -> {
                        ArmLayout.putMetrics(out, common, arm, 1);
                        Bytes.putBytes(out, comparison == null ? null : write(comparison.arm(arm)));
                    })));
            rows.put(WHOLE, Bytes.of(256, out -> {
                out.putInt(segments.count()).putLong(segments.lastOverflowIn());
                common.metrics().stream().skip(1).forEach(metric -> Bytes.putDoubles(out, metric.lowestLosses()));
            }));
        }
        return rows;
    }

    /** Notes are slow to read. So the caller may give those of an earlier read, and only the outdated arms' notes are read again. */
    public static Learners read(
            LearnerSettings settings,
            Header header,
            Map<RowKey, byte[]> rows,
            SegmentStore store,
            Notes notes,
            Predicate<RowKey> isOutdated) {
        List<EvidenceRow> evidence = new ArrayList<>();
        for (int arm = EvidenceRow.INCURRED; arm < settings.arms(); arm++) {
            RowKey key = new RowKey(null, arm);
            EvidenceRow row = EvidenceRow.read(rows.get(key));
            evidence.add(row);
            if (isOutdated.test(key)) {
                NoteLayout.restore(notes, arm, row.notes());
            }
        }
        Learner common = EvidenceRow.toLearner(evidence, settings, header, notes);
        Map<Integer, @Nullable ComparedArm> compared = new HashMap<>();
        for (int arm = 0; arm < settings.arms(); arm++) {
            byte[] part = rows.get(new RowKey(NAME, arm));
            if (part != null) {
                ByteBuffer in = ByteBuffer.wrap(part);
                ArmLayout.restoreMetrics(in, common, arm, 1);
                compared.put(
                        arm, readComparedArm(Bytes.getBytes(in), settings.goal().metrics()));
            }
        }
        ByteBuffer whole = ByteBuffer.wrap(rows.getOrDefault(WHOLE, new byte[Integer.BYTES + Long.BYTES]));
        int segments = whole.getInt();
        long lastOverflowIn = whole.getLong();
        if (rows.containsKey(WHOLE)) {
            common.metrics().stream().skip(1).forEach(metric -> metric.restoreLowest(Bytes.getDoubles(whole)));
        }
        common.finishAgeingBy(requireNonNullElse(header.agedBy(), settings.halfLife()));
        return new Learners(new Segments(common, store, segments, lastOverflowIn, compared::get));
    }

    private static byte[] write(ComparedArm arm) {
        return Bytes.of(1024, out -> {
            ArmLayout.put(out, arm.tallies());
            for (SpikeKind kind : List.of(SpikeKind.BREACH, SpikeKind.SLOWDOWN)) {
                put(out, arm.spikes(kind).held());
                put(out, arm.spikes(kind).run());
            }
            Bytes.putFlag(out, arm.isDownForAll());
        });
    }

    private static @Nullable ComparedArm readComparedArm(byte @Nullable [] stored, int metrics) {
        if (stored == null) {
            return null;
        }
        ByteBuffer in = ByteBuffer.wrap(stored);
        return new ComparedArm(
                ArmLayout.getTallies(in, metrics),
                new SpikeTracker(getSpikes(in), getSpikes(in)),
                new SpikeTracker(getSpikes(in), getSpikes(in)),
                Bytes.getFlag(in));
    }

    private static void put(ByteBuffer out, List<Spike> spikes) {
        out.putInt(spikes.size());
        for (Spike spike : spikes) {
            Bytes.putText(out, spike.segment());
            out.putLong(spike.round()).putDouble(spike.surprise());
            Bytes.putFlag(out, spike.isIsolated());
            Bytes.putDoubles(out, spike.values().toArray());
        }
    }

    private static List<Spike> getSpikes(ByteBuffer in) {
        Supplier<Spike> next = () -> new Spike(
                Bytes.getText(in), in.getLong(), in.getDouble(), Bytes.getFlag(in), Values.of(Bytes.getDoubles(in)));
        return Bytes.getList(in.getInt(), next);
    }
}
