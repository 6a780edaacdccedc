package dev.tailbound.bandit.segment;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElseGet;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.evidence.MetricEvidence;
import dev.tailbound.bandit.safeguard.Incident;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An experiment's segments around its common learner. They are read when first needed, and kept while there is room. */
public final class Segments {
    /** A segment needs traffic of its own to learn from. More names than this are a mistake, such as one for each user. */
    private static final int MOST = 1000;

    /** An import holds every segment in memory, so many arms or metrics leave room for fewer. */
    private static final int MOST_ARMS_AND_METRICS = 50_000;

    private final Learner common;
    private final SegmentStore store;
    private final SegmentCache cache;
    private @Nullable SegmentComparison comparison;
    private int count;
    private long lastOverflowIn;
    private boolean hasChanges;
    private boolean hasDeleted;

    public record SegmentIncident(String segment, Incident incident) {}

    public Segments(
            Learner common,
            SegmentStore store,
            int count,
            long lastOverflowIn,
            IntFunction<@Nullable ComparedArm> storedArms) {
        this.common = common;
        this.store = store;
        this.cache = new SegmentCache(store);
        this.count = count;
        this.lastOverflowIn = lastOverflowIn;
        this.comparison = count == 0 ? null : SegmentComparison.of(common, storedArms);
    }

    public static int limit(int arms, int metrics) {
        return Math.min(MOST, MOST_ARMS_AND_METRICS / (arms * metrics));
    }

    public Learner common() {
        return common;
    }

    public int count() {
        return count;
    }

    /** The round for which a new segment last found no room; 0 if none has since one was deleted. */
    public long lastOverflowIn() {
        return lastOverflowIn;
    }

    /** Null while there are no segments. */
    public @Nullable SegmentComparison comparison() {
        return comparison;
    }

    /** Whether several segments saw the arm's outage, so that those which are alone stay away too. */
    public boolean isDownForAll(int arm) {
        return comparison != null && comparison.isDownForAll(arm);
    }

    /** Null if there is no such segment. */
    public @Nullable Segment find(String name) {
        Segment segment = cache.get(name);
        segment = segment != null ? segment : store.read(name, common.settings());
        return segment == null ? null : inUse(segment);
    }

    /** Null if the segment is new and there is no room for it. There is always room for a segment with its own tau. */
    public @Nullable Segment findOrCreate(String name, long createdAfter) {
        Segment segment = find(name);
        return segment != null || !admit(name) ? segment : inUse(Segment.create(name, common.settings(), createdAfter));
    }

    /** A copy for reading. A segment that does not exist is shown as it would start. */
    public Segment peek(String name) {
        Segment segment = requireNonNullElseGet(
                store.read(name, common.settings()), () -> Segment.create(name, common.settings(), 0));
        if (comparison != null) {
            segment.catchUp(comparison);
        }
        return segment;
    }

    /** Takes in past values by metric: those of all callers, and those of each segment. Some segments are known to be alone. */
    public void learn(List<MetricEvidence> history, Map<String, List<MetricEvidence>> bySegment, Set<String> alone) {
        if (!bySegment.isEmpty()) {
            startComparing();
        }
        common.addHistory(history);
        if (comparison == null) {
            return;
        }
        SegmentComparison comparison = this.comparison;
        IntStream.range(0, history.get(0).arms()).forEach(arm -> comparison.tally(arm, history));
        Map<String, List<ArmTallies>> shared = new LinkedHashMap<>();
        List<String> aloneFirst = new ArrayList<>(bySegment.keySet());
        aloneFirst.sort(Comparator.comparing(name -> !alone.contains(name)));
        for (String name : aloneFirst) {
            Segment segment = findOrCreate(name, common.rounds());
            if (segment == null) {
                continue;
            }
            List<MetricEvidence> own = requireNonNull(bySegment.get(name));
            segment.own().addHistory(own);
            cache.noteGrowth(segment);
            if (!segment.isAlone() && alone.contains(name)) {
                comparison.setApart(segment);
            } else if (!segment.isAlone()) {
                comparison.tally(segment, own, history);
                shared.put(name, segment.tallies());
            }
        }
        // The segment that differs most goes first, so that the others are not judged against it.
        List<String> names = new ArrayList<>(shared.keySet());
        names.sort(Comparator.comparingDouble(name -> -comparison.difference(requireNonNull(shared.get(name)))));
        for (String name : names) {
            if (comparison.difference(requireNonNull(shared.get(name))) > 1) {
                comparison.setApart(requireNonNull(find(name)));
            }
        }
    }

    /** Returns false if there is no such segment. What it has taught the common evidence stays there. */
    public boolean delete(String name) {
        Segment segment = find(name);
        if (segment == null) {
            return false;
        }
        requireNonNull(comparison).arms().forEach(arm -> arm.dropHeld(name::equals));
        cache.remove(segment);
        count--;
        lastOverflowIn = 0;
        comparison = count == 0 ? null : comparison;
        common.markAllChanged();
        hasDeleted = true;
        return true;
    }

    /** To be called when the arm's common evidence has restarted. The segments forget the arm when they are next used. */
    public void noteRestart(int arm, boolean reachesAloneSegments) {
        if (comparison != null) {
            comparison.restart(arm, reachesAloneSegments);
        }
    }

    /** Whether a segment may have changed since {@link #markStored}. */
    public boolean hasChanges() {
        return hasChanges;
    }

    /** Whether a segment has been deleted since {@link #markStored}. */
    public boolean hasDeleted() {
        return hasDeleted;
    }

    /** The segments' incidents since {@link #markStored}. */
    public List<SegmentIncident> incidents() {
        return cache.incidents();
    }

    /** The segments that have changes which the store lacks. */
    public List<Segment> changed() {
        return cache.changed();
    }

    /** Roughly the memory that the cached segments take. */
    public int bytes() {
        return cache.bytes();
    }

    public void markStored() {
        cache.markStored();
        hasChanges = false;
        hasDeleted = false;
    }

    private Segment inUse(Segment segment) {
        segment.catchUp(requireNonNull(comparison));
        cache.use(segment);
        hasChanges = true;
        return segment;
    }

    private boolean admit(String name) {
        boolean fits = count < limit(common.settings().arms(), common.metrics().size())
                || common.settings().tauBySegment().containsKey(name);
        count += fits ? 1 : 0;
        lastOverflowIn = fits ? lastOverflowIn : common.rounds() + 1;
        startComparing();
        hasChanges = true;
        return fits;
    }

    private void startComparing() {
        if (comparison == null) {
            comparison = SegmentComparison.of(common, arm -> null);
            common.markAllChanged();
        }
    }
}
