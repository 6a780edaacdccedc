package dev.tailbound.state;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.MetricParts;
import dev.tailbound.bandit.evidence.MetricEvidence;
import dev.tailbound.bandit.evidence.Stored;
import dev.tailbound.bandit.segment.Segments;
import dev.tailbound.state.layout.RowKey;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The common learner beyond the evidence table: its further metrics, and what it keeps for the segments. */
final class CommonParts {
    /** No segment has this name. */
    static final String NAME = "";

    /** The other parts are arms. */
    private static final int WHOLE = -1;

    /** The part that is there whenever any is. */
    static final RowKey ALWAYS_STORED = new RowKey(NAME, WHOLE);

    private final MetricParts metrics;
    private final byte[] @Nullable [] sharedArms;
    private final @Nullable ByteBuffer whole;
    private final Segments.SegmentCount segmentCount;

    CommonParts(Map<Integer, byte[]> parts, int metricCount, int arms) {
        metrics = new MetricParts(metricCount, arms);
        sharedArms = new byte[arms][];
        parts.forEach((arm, part) -> {
            if (arm != WHOLE) {
                ByteBuffer stored = ByteBuffer.wrap(part);
                metrics.read(arm, 1, stored);
                sharedArms[arm] = Stored.getBytes(stored);
            }
        });
        whole = parts.containsKey(WHOLE) ? ByteBuffer.wrap(parts.get(WHOLE)) : null;
        segmentCount = whole == null
                ? new Segments.SegmentCount(0, 0)
                : new Segments.SegmentCount(whole.getInt(), whole.getLong());
    }

    /** Nothing, for an experiment with one metric and no segments. */
    static Map<Integer, byte[]> changedIn(Learner learner, Segments segments) {
        if (learner.metrics().size() == 1 && segments.segmentCount().segments() == 0 && !segments.hasDeleted()) {
            return Map.of();
        }
        Map<Integer, byte[]> parts = new HashMap<>();
        learner.changes()
                .arms()
                .forEach(arm -> parts.put(arm, Stored.bytes(4096, stored -> {
                    MetricParts.write(learner, arm, 1, stored);
                    Stored.putBytes(stored, segments.sharedArm(arm));
                })));
        parts.put(WHOLE, Stored.bytes(256, stored -> {
            stored.putInt(segments.segmentCount().segments());
            stored.putLong(segments.segmentCount().refusedIn());
            learner.metrics().stream().skip(1).forEach(metric -> Stored.putDoubles(stored, metric.lowestLosses()));
        }));
        return parts;
    }

    /** All metrics, given the first. To be called once. */
    List<MetricEvidence> evidence(MetricEvidence ofLoss, double halfLife) {
        return Stream.concat(Stream.of(ofLoss), metrics.evidence(1, halfLife, whole).stream())
                .toList();
    }

    byte @Nullable [] watch(int arm, int metric) {
        return metrics.watch(arm, metric);
    }

    byte @Nullable [] sharedArm(int arm) {
        return sharedArms[arm];
    }

    Segments.SegmentCount segmentCount() {
        return segmentCount;
    }
}
