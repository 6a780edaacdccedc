package dev.tailbound.bandit.segment;

import static java.util.Objects.requireNonNull;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.evidence.MetricEvidence;
import dev.tailbound.bandit.safeguard.Incident;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An experiment's segments around its common learner. They are read when first needed, and kept while there is room. */
public final class Segments {
    private static final int MOST = 1000;

    /** An import holds every segment in memory, so many arms or metrics leave room for fewer. */
    private static final int MOST_ARMS_AND_METRICS = 50_000;

    private static final int LATELY = 5000;

    private final Learner common;

    private final SegmentStore store;

    private final SegmentCache cache;

    private boolean changed;
    private boolean hasDeleted;
    private @Nullable SharedEvidence sharedEvidence;
    private SegmentCount segmentCount;

    /** How many segments there are, and the first round after the last one that was turned away; 0 if none was. */
    public record SegmentCount(int segments, long refusedIn) {}

    public record SegmentIncident(String segment, Incident incident) {}

    /** {@code sharedArms} gives back what {@link #sharedArm} gave. */
    public Segments(
            Learner common, SegmentStore store, SegmentCount segmentCount, IntFunction<byte @Nullable []> sharedArms) {

        this.common = common;

        this.store = store;
        this.cache = new SegmentCache(store);
        this.segmentCount = segmentCount;
        this.sharedEvidence = segmentCount.segments() == 0 ? null : new SharedEvidence(common, sharedArms);
    }

    public SegmentCount segmentCount() {
        return segmentCount;
    }

    /** Whether a segment has lately been turned away. */
    public boolean isOverflowing() {
        return segmentCount.refusedIn() > 0 && rounds() - segmentCount.refusedIn() < LATELY;
    }

    public static int limit(int arms, int metrics) {
        return Math.min(MOST, MOST_ARMS_AND_METRICS / (arms * metrics));
    }

    public Learner common() {
        return common;
    }

    /** Null while there are no segments. */
    public @Nullable SharedEvidence sharedEvidence() {
        return sharedEvidence;
    }

    /** Whether several segments saw the arm's outage, so that those which are alone stay away too. */
    public boolean isDownForAll(int arm) {
        return sharedEvidence != null && sharedEvidence.isDownForAll(arm);
    }

    /** Null if there is no such segment. */
    public @Nullable Segment find(String name) {
        Segment segment = cache.get(name);
        Map<Integer, byte[]> parts = segment == null ? store.partsOf(name) : Map.of();
        segment = parts.isEmpty() ? segment : restore(name, parts, rounds());
        return segment == null ? null : inUse(segment);
    }

    /** Null if the segment is new and there is no room for it. There is always room for a segment with its own tau. */
    public @Nullable Segment findOrCreate(String name, long createdAfter) {
        Segment segment = find(name);
        return segment != null || !admit(name) ? segment : inUse(restore(name, Map.of(), createdAfter));
    }

    /** A copy for reading. A segment that does not exist is shown as it would start. */
    public Segment peek(String name) {
        Segment segment = restore(name, store.partsOf(name), rounds());
        if (sharedEvidence != null) {
            sharedEvidence.catchUp(segment);
        }
        return segment;
    }

    /** Takes in past values, by metric: the common ones, and those of each segment. Some are known to be alone. */
    public void learn(List<MetricEvidence> history, Map<String, List<MetricEvidence>> bySegment, Set<String> alone) {
        if (!bySegment.isEmpty()) {
            startSharing();
        }
        common.addHistory(history);
        if (sharedEvidence == null) {
            return;
        }
        SegmentComparison known = sharedEvidence.comparison();
        IntStream.range(0, history.get(0).arms()).forEach(arm -> known.tally(arm, history));
        Map<String, ArmTallies[]> shared = new LinkedHashMap<>();
        for (String name : bySegment.keySet().stream()
                .sorted(Comparator.comparing(name -> !alone.contains(name)))
                .toList()) {
            Segment segment = findOrCreate(name, rounds());
            if (segment == null) {
                continue;
            }
            List<MetricEvidence> own = requireNonNull(bySegment.get(name));
            segment.own().addHistory(own);
            cache.noteGrowth(segment);
            if (!segment.isAlone() && alone.contains(name)) {
                known.setApart(segment);
            } else if (!segment.isAlone()) {
                known.rank(segment, own, history);
                shared.put(name, segment.tallies());
            }
        }
        // The oddest goes first, so that the others are not judged against it.
        Map<String, Double> difference = new HashMap<>();
        shared.forEach((name, tallies) -> difference.put(name, known.difference(tallies)));
        for (String name : shared.keySet().stream()
                .sorted(Comparator.comparing(difference::get).reversed())
                .toList()) {
            if (known.difference(requireNonNull(shared.get(name))) > 1) {
                known.setApart(requireNonNull(find(name)));
            }
        }
    }

    /** Returns false if there is no such segment. What it has taught the common evidence stays there. */
    public boolean delete(String name) {
        Segment segment = find(name);
        if (segment == null) {
            return false;
        }
        requireNonNull(sharedEvidence).forget(name);
        cache.remove(segment);
        segmentCount = new SegmentCount(segmentCount.segments() - 1, 0);
        sharedEvidence = segmentCount.segments() == 0 ? null : sharedEvidence;
        common.markAllChanged();
        hasDeleted = true;
        return true;
    }

    /** To be called when the arm's common evidence has restarted. After a reset, segments that are alone forget the arm too. */
    public void noteRestart(int arm, boolean isReset) {
        if (sharedEvidence != null) {
            sharedEvidence.restart(arm, isReset);
        }
    }

    /** Whether a segment may have changed since {@link #markStored}. */
    public boolean hasChanges() {
        return changed;
    }

    /** Whether one was deleted since then. */
    public boolean hasDeleted() {
        return hasDeleted;
    }

    /** Those that were noticed since then. */
    public List<SegmentIncident> incidents() {
        return cache.incidents();
    }

    /** What the shelf does not have yet, by segment. */
    public Map<String, Map<Integer, byte[]>> changedParts() {
        return cache.changedParts();
    }

    /** The stored form of what is kept beside an arm's common evidence; null while there are no segments. */
    public byte @Nullable [] sharedArm(int arm) {
        return sharedEvidence == null ? null : sharedEvidence.toBytes(arm);
    }

    /** Roughly the memory that the kept segments take. */
    public int bytes() {
        return cache.bytes();
    }

    public void markStored() {
        cache.markStored();
        changed = false;
        hasDeleted = false;
    }

    private Segment inUse(Segment segment) {
        requireNonNull(sharedEvidence).catchUp(segment);
        cache.use(segment);
        changed = true;
        return segment;
    }

    private boolean admit(String name) {
        boolean fits = segmentCount.segments()
                        < limit(common.losses().arms(), common.metrics().size())
                || common.settings().tauBySegment().containsKey(name);
        segmentCount = new SegmentCount(
                segmentCount.segments() + (fits ? 1 : 0), fits ? segmentCount.refusedIn() : rounds() + 1);
        startSharing();
        changed = true;
        return fits;
    }

    private void startSharing() {
        if (sharedEvidence == null) {
            sharedEvidence = new SharedEvidence(common, arm -> null);
            common.markAllChanged();
        }
    }

    private Segment restore(String name, Map<Integer, byte[]> parts, long createdAfter) {
        return SegmentParts.read(name, common.settings(), parts, createdAfter);
    }

    private long rounds() {
        return common.traffic().rounds();
    }
}
