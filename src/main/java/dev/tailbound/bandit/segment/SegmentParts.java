package dev.tailbound.bandit.segment;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.MetricParts;
import dev.tailbound.bandit.WatchLayout;
import dev.tailbound.bandit.evidence.Evidence;
import dev.tailbound.bandit.evidence.Notes;
import dev.tailbound.bandit.evidence.Stored;
import dev.tailbound.bandit.rule.LearnerSettings;
import dev.tailbound.bandit.traffic.Traffic;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A segment's stored form. It comes in parts, so that a commit writes only those that it has changed. */
final class SegmentParts {
    /** Parts from 0 up are arms. Every change writes this one, and every change of an arm the next. */
    private static final int DECISIONS = -2;

    private static final int LOSSES = -1;

    /** Written once. Release 0.2.0 wrote none. */
    private static final int ORIGIN = -3;

    private SegmentParts() {}

    static Map<Integer, byte[]> changedIn(Segment segment) {
        Learner own = segment.own();
        Map<Integer, byte[]> parts = new HashMap<>();
        own.changes()
                .arms()
                .forEach(arm -> parts.put(arm, Stored.bytes(2048, stored -> writeArm(segment, arm, stored))));
        if (!parts.isEmpty()) {
            parts.put(LOSSES, Stored.bytes(4096, stored -> {
                stored.putDouble(own.settings().halfLife());
                own.traffic().incurred().write(stored);
                Stored.putBytes(stored, own.traffic().latelyAsBytes());
                own.metrics().forEach(metric -> Stored.putDoubles(stored, metric.lowestLosses()));
            }));
        }
        parts.put(DECISIONS, Stored.bytes(256, stored -> {
            Stored.putFlag(stored, segment.isAlone());
            Stored.putFlag(stored, own.traffic().lastDraw() != null);
            Stored.putFlag(stored, Boolean.TRUE.equals(own.traffic().lastDraw()));
            Arrays.stream(own.traffic().served()).forEach(stored::putLong);
        }));
        if (!segment.isStored()) {
            parts.put(ORIGIN, Stored.bytes(Long.BYTES, stored -> stored.putLong(segment.createdAfter())));
        }
        return parts;
    }

    private static void writeArm(Segment segment, int arm, ByteBuffer stored) {
        Traffic.Counts counts = segment.own().traffic().of(arm);
        stored.putLong(counts.losses())
                .putLong(counts.timedOut())
                .putLong(counts.imported())
                .putLong(counts.cancelled());
        segment.tallies(arm).write(stored);
        MetricParts.write(segment.own(), arm, 0, stored);
        Stored.putBytes(stored, segment.own().notes().toBytes(arm));
    }

    /** With no parts, it is a new one, which starts after so many rounds. */
    static Segment read(String name, LearnerSettings settings, Map<Integer, byte[]> parts, long rounds) {
        int arms = settings.arms();
        double halfLife = settings.halfLife();
        int metrics = settings.goal().metrics();
        // What is not stored reads as zeros: shared, with no decisions.
        ByteBuffer decisions =
                ByteBuffer.wrap(Arrays.copyOf(parts.getOrDefault(DECISIONS, new byte[0]), 3 + Long.BYTES * arms));
        boolean isAlone = Stored.getFlag(decisions);
        boolean hasDrawn = Stored.getFlag(decisions);
        boolean lastDraw = Stored.getFlag(decisions);
        List<Traffic.Counts> counts = new ArrayList<>();
        ArmTallies[] tallies = new ArmTallies[arms];
        MetricParts evidence = new MetricParts(metrics, arms);
        Notes notes = new Notes();
        for (int arm = 0; arm < arms; arm++) {
            byte[] part = parts.get(arm);
            ByteBuffer stored = ByteBuffer.wrap(part == null ? new byte[4 * Long.BYTES] : part);
            counts.add(new Traffic.Counts(
                    decisions.getLong(), stored.getLong(), stored.getLong(), stored.getLong(), stored.getLong()));
            tallies[arm] = part == null ? new ArmTallies(metrics) : ArmTallies.read(stored, metrics);
            if (part != null) {
                evidence.read(arm, 0, stored);
                notes.restore(arm, stored.hasRemaining() ? Stored.getBytes(stored) : null);
            }
        }
        ByteBuffer losses = parts.containsKey(LOSSES) ? ByteBuffer.wrap(parts.get(LOSSES)) : null;
        double agedBy = losses == null ? halfLife : losses.getDouble();
        Traffic traffic = new Traffic(
                counts,
                losses == null ? new Evidence() : Evidence.read(losses),
                hasDrawn ? lastDraw : null,
                losses == null ? null : Stored.getBytes(losses));
        Learner own =
                new Learner(settings.ofSegment(name, isAlone), evidence.evidence(0, agedBy, losses), traffic, notes);
        for (int arm = 0; arm < own.settings().arms(); arm++) {
            for (int metric = 0; metric < own.metrics().size(); metric++) {
                WatchLayout.restore(own, arm, metric, evidence.watch(arm, metric));
            }
        }
        if (agedBy != halfLife) {
            own.metrics().forEach(metric -> metric.changeHalfLife(halfLife));
            IntStream.range(0, arms).forEach(own.changes()::include);
        }
        long createdAfter = parts.isEmpty()
                ? rounds
                : ByteBuffer.wrap(parts.getOrDefault(ORIGIN, new byte[Long.BYTES]))
                        .getLong();
        return new Segment(name, own, tallies, isAlone, createdAfter, !parts.isEmpty());
    }
}
