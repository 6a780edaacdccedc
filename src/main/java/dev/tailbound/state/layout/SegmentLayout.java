package dev.tailbound.state.layout;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.evidence.Evidence;
import dev.tailbound.bandit.evidence.Notes;
import dev.tailbound.bandit.rule.LearnerSettings;
import dev.tailbound.bandit.segment.ArmTallies;
import dev.tailbound.bandit.segment.Segment;
import dev.tailbound.bandit.traffic.Traffic;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** A segment's rows in the learner_part table. Parts from 0 up are arms. */
public final class SegmentLayout {
    /** Every change writes the first of these, and every change of an arm the second. */
    private static final int DECISIONS = -2;

    private static final int LOSSES = -1;

    /** This part is written once. Release 0.2.0 wrote none. */
    private static final int ORIGIN = -3;

    private SegmentLayout() {}

    public static Map<RowKey, byte[]> changedIn(List<Segment> segments) {
        Map<RowKey, byte[]> rows = new HashMap<>();
        segments.forEach(segment -> writeChanges(
                segment, (part, writer) -> rows.put(new RowKey(segment.name(), part), Bytes.of(4096, writer))));
        return rows;
    }

    /** Null if there are no parts. An arm that has no part yet has had no loss. */
    public static @Nullable Segment read(String name, LearnerSettings common, Map<Integer, byte[]> parts) {
        if (parts.isEmpty()) {
            return null;
        }
        // Arms that were added since the last write read as having had no decisions.
        ByteBuffer decisions = ByteBuffer.wrap(
                Arrays.copyOf(parts.getOrDefault(DECISIONS, new byte[0]), 3 + Long.BYTES * common.arms()));
        boolean isAlone = Bytes.getFlag(decisions);
        boolean hasDrawn = Bytes.getFlag(decisions);
        boolean lastDraw = Bytes.getFlag(decisions);
        List<ByteBuffer> arms = IntStream.range(0, common.arms())
                .mapToObj(arm -> ByteBuffer.wrap(parts.getOrDefault(arm, new byte[4 * Long.BYTES])))
                .toList();
        List<Traffic.Counts> counts = arms.stream()
                .map(in ->
                        new Traffic.Counts(decisions.getLong(), in.getLong(), in.getLong(), in.getLong(), in.getLong()))
                .toList();

        ByteBuffer losses = parts.containsKey(LOSSES) ? ByteBuffer.wrap(parts.get(LOSSES)) : null;
        double agedBy = losses == null ? common.halfLife() : losses.getDouble();
        Traffic traffic = TrafficLayout.read(
                counts,
                losses == null ? new Evidence() : EvidenceLayout.getEvidence(losses),
                hasDrawn ? lastDraw : null,
                losses == null ? null : Bytes.getBytes(losses));
        Learner own = new Learner(common.ofSegment(name, isAlone), traffic, new Notes());
        if (losses != null) {
            own.metrics().forEach(metric -> metric.restoreLowest(Bytes.getDoubles(losses)));
        }
        List<ArmTallies> tallies = IntStream.range(0, arms.size())
                .mapToObj(arm -> restoreArm(parts.containsKey(arm) ? arms.get(arm) : null, own, arm))
                .toList();
        own.finishAgeingBy(agedBy);
        long createdAfter = ByteBuffer.wrap(parts.getOrDefault(ORIGIN, new byte[Long.BYTES]))
                .getLong();
        return new Segment(name, own, tallies, isAlone, createdAfter, true);
    }

    private static void writeChanges(Segment segment, BiConsumer<Integer, Consumer<ByteBuffer>> write) {
        Learner own = segment.own();
        own.changes().arms().forEach(arm -> write.accept(arm, out -> putArm(out, segment, arm)));
        if (own.changes().arms().findAny().isPresent()) {
            write.accept(LOSSES, out -> {
                out.putDouble(own.settings().halfLife());
                EvidenceLayout.put(out, own.traffic().incurred());
                Bytes.putBytes(out, TrafficLayout.write(own.traffic()));
                own.metrics().forEach(metric -> Bytes.putDoubles(out, metric.lowestLosses()));
            });
        }
        write.accept(DECISIONS, out -> {
            Bytes.putFlag(out, segment.isAlone());
            Bytes.putFlag(out, own.traffic().lastDraw() != null);
            Bytes.putFlag(out, Boolean.TRUE.equals(own.traffic().lastDraw()));
            Arrays.stream(own.traffic().served()).forEach(out::putLong);
        });
        if (!segment.isStored()) {
            write.accept(ORIGIN, out -> out.putLong(segment.createdAfter()));
        }
    }

    private static void putArm(ByteBuffer out, Segment segment, int arm) {
        Traffic.Counts counts = segment.own().traffic().of(arm);
        LongStream.of(counts.losses(), counts.timedOut(), counts.imported(), counts.cancelled())
                .forEach(out::putLong);
        ArmLayout.put(out, segment.tallies(arm));
        ArmLayout.putMetrics(out, segment.own(), arm, 0);
        Bytes.putBytes(out, NoteLayout.write(segment.own().notes(), arm));
    }

    /** The counts have been read. Release 0.2.0 wrote no notes. */
    private static ArmTallies restoreArm(@Nullable ByteBuffer in, Learner own, int arm) {
        if (in == null) {
            WatchLayout.restore(own, arm, 0, null);
            return new ArmTallies(own.metrics().size());
        }
        ArmTallies tallies = ArmLayout.getTallies(in, own.metrics().size());
        ArmLayout.restoreMetrics(in, own, arm, 0);
        NoteLayout.restore(own.notes(), arm, in.hasRemaining() ? Bytes.getBytes(in) : null);
        return tallies;
    }
}
