package dev.tailbound.bandit.segment;

import static java.util.Objects.requireNonNull;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.evidence.MetricEvidence;
import dev.tailbound.bandit.posterior.Dice;
import dev.tailbound.bandit.risk.Goal;
import dev.tailbound.bandit.rule.LearnerSettings;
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
    private final double halfLife;
    private final Map<String, Double> taus;
    private final SegmentStore shelf;

    private final SegmentCache open;

    private boolean changed;
    private boolean hasDeleted;
    private @Nullable SharedEvidence commons;
    private Census census;

    /** How many segments there are, and the first round after the last one that was turned away; 0 if none was. */
    public record Census(int segments, long refusedIn) {}

    public record SegmentIncident(String segment, Incident incident) {}

    /** {@code commonArms} gives back what {@link #commonArm} gave. */
    public Segments(
            Learner common,
            double halfLife,
            Map<String, Double> taus,
            SegmentStore shelf,
            Census census,
            IntFunction<byte @Nullable []> commonArms) {
        this.common = common;
        this.halfLife = halfLife;
        this.taus = taus;
        this.shelf = shelf;
        this.open = new SegmentCache(shelf, halfLife);
        this.census = census;
        this.commons = census.segments() == 0 ? null : new SharedEvidence(common, commonArms);
    }

    public Census census() {
        return census;
    }

    /** Whether a segment has lately been turned away. */
    public boolean isOverflowing() {
        return census.refusedIn() > 0 && rounds() - census.refusedIn() < LATELY;
    }

    public static int limit(int arms, int metrics) {
        return Math.min(MOST, MOST_ARMS_AND_METRICS / (arms * metrics));
    }

    /** For a caller without a segment. */
    public CallerView everyone() {
        return new CallerView(common, commons, null);
    }

    /** Creates the segment if it is new. Past the limit, only one with its own tau is created, and others have none. */
    public CallerView use(@Nullable String name) {
        return name == null ? everyone() : audience(open(name, rounds()));
    }

    /** The same while a log is replayed. Rounds may be missing from that, so a new segment owns every decision under its name. */
    public CallerView useInReplay(@Nullable String name) {
        return name == null ? everyone() : audience(open(name, 0));
    }

    /** For the end of the decision in this round. If its segment has been deleted since, it counts only in common. */
    public CallerView ofDecision(@Nullable String name, long round) {
        Segment segment = name == null ? null : existing(name);
        return audience(segment != null && round > segment.createdAfter() ? segment : null);
    }

    /** For reading only. A segment that does not exist is shown as it would start. */
    public CallerView peek(@Nullable String name) {
        if (name == null) {
            return everyone();
        }
        Segment segment = restore(name, shelf.partsOf(name), rounds());
        if (commons != null) {
            commons.catchUp(segment);
        }
        return audience(segment);
    }

    /** Takes in past values, by metric: the common ones, and those of each segment. Some are known to be alone. */
    public void learn(List<MetricEvidence> history, Map<String, List<MetricEvidence>> bySegment, Set<String> alone) {
        if (!bySegment.isEmpty()) {
            startCommons();
        }
        common.intake().learn(history);
        if (commons == null) {
            return;
        }
        SegmentComparison known = commons.likeness();
        IntStream.range(0, history.get(0).arms()).forEach(arm -> known.tally(arm, history));
        Map<String, ArmTallies[]> shared = new LinkedHashMap<>();
        for (String name : bySegment.keySet().stream()
                .sorted(Comparator.comparing(name -> !alone.contains(name)))
                .toList()) {
            Segment segment = open(name, rounds());
            if (segment == null) {
                continue;
            }
            List<MetricEvidence> own = requireNonNull(bySegment.get(name));
            segment.own().intake().learn(own);
            open.noteGrowth(segment);
            if (!segment.isAlone() && alone.contains(name)) {
                known.setApart(segment);
            } else if (!segment.isAlone()) {
                known.rank(segment, own, history);
                shared.put(name, segment.tallies());
            }
        }
        // The oddest goes first, so that the others are not judged against it.
        Map<String, Double> apart = new HashMap<>();
        shared.forEach((name, tallies) -> apart.put(name, known.apart(tallies)));
        for (String name : shared.keySet().stream()
                .sorted(Comparator.comparing(apart::get).reversed())
                .toList()) {
            if (known.apart(requireNonNull(shared.get(name))) > 1) {
                known.setApart(requireNonNull(existing(name)));
            }
        }
    }

    /** Returns false if there is no such segment. What it has taught the common evidence stays there. */
    public boolean delete(String name) {
        Segment segment = existing(name);
        if (segment == null) {
            return false;
        }
        requireNonNull(commons).forget(name);
        open.remove(segment);
        census = new Census(census.segments() - 1, 0);
        commons = census.segments() == 0 ? null : commons;
        common.intake().markAllChanged();
        hasDeleted = true;
        return true;
    }

    /** Forgets the arm's evidence, in every segment too. */
    public void reset(int arm) {
        common.intake().reset(arm);
        common.rests().reset(arm);
        if (commons != null) {
            commons.restart(arm, true);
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
        return open.incidents();
    }

    /** What the shelf does not have yet, by segment. */
    public Map<String, Map<Integer, byte[]>> changedParts() {
        return open.changedParts();
    }

    /** The stored form of what is kept beside an arm's common evidence; null while there are no segments. */
    public byte @Nullable [] commonArm(int arm) {
        return commons == null ? null : commons.toBytes(arm);
    }

    /** Roughly the memory that the kept segments take. */
    public int bytes() {
        return open.bytes();
    }

    public void markStored() {
        open.markStored();
        changed = false;
        hasDeleted = false;
    }

    private CallerView audience(@Nullable Segment segment) {
        return new CallerView(common, commons, segment);
    }

    private @Nullable Segment open(String name, long createdAfter) {
        Segment segment = existing(name);
        if (segment != null || !admit(name)) {
            return segment;
        }
        return inUse(restore(name, Map.of(), createdAfter));
    }

    private @Nullable Segment existing(String name) {
        Segment segment = open.get(name);
        Map<Integer, byte[]> parts = segment == null ? shelf.partsOf(name) : Map.of();
        segment = parts.isEmpty() ? segment : restore(name, parts, rounds());
        return segment == null ? null : inUse(segment);
    }

    private Segment inUse(Segment segment) {
        requireNonNull(commons).catchUp(segment);
        open.use(segment);
        changed = true;
        return segment;
    }

    private boolean admit(String name) {
        boolean fits = census.segments()
                        < limit(common.knowledge().arms(), common.metrics().size())
                || taus.containsKey(name);
        census = new Census(census.segments() + (fits ? 1 : 0), fits ? census.refusedIn() : rounds() + 1);
        startCommons();
        changed = true;
        return fits;
    }

    private void startCommons() {
        if (commons == null) {
            commons = new SharedEvidence(common, arm -> null);
            common.intake().markAllChanged();
        }
    }

    private Segment restore(String name, Map<Integer, byte[]> parts, long createdAfter) {
        LearnerSettings terms = common.terms();
        Goal goal = taus.containsKey(name) ? terms.goal().withTau(taus.get(name)) : terms.goal();
        return SegmentParts.read(
                name,
                new LearnerSettings(
                        terms.model(),
                        goal,
                        Dice.mix(terms.seed(), name.hashCode()),
                        terms.activeArms(),
                        terms.safeguards()),
                common.knowledge().arms(),
                halfLife,
                parts,
                createdAfter);
    }

    private long rounds() {
        return common.traffic().rounds();
    }
}
