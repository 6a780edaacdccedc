package dev.tailbound.bandit.segment;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.evidence.Knowledge;
import dev.tailbound.bandit.posterior.Dice;
import dev.tailbound.bandit.risk.Goal;
import dev.tailbound.bandit.rule.Terms;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** An experiment's segments around its common learner. They are read when first needed, and kept while there is room. */
public final class Segments {
    private static final int MOST = 1000;

    /** One command can hold every segment in memory, so many arms or metrics leave room for fewer. */
    private static final int MOST_ARMS_AND_METRICS = 50_000;

    private static final int LATELY = 5000;
    private static final int BYTES_KEPT = 32 << 20;

    private final Learner common;
    private final double halfLife;
    private final Map<String, Double> taus;
    private final Shelf shelf;

    /** The least recently used first. */
    private final Map<String, Segment> kept = new LinkedHashMap<>(16, 0.75f, true);

    private final Map<String, Integer> sizes = new HashMap<>();
    private final Set<Segment> used = new LinkedHashSet<>();
    private int bytes;
    private @Nullable Commons commons;
    private Census census;

    /** How many segments there are, and the first round after the last one that was turned away; 0 if none was. */
    public record Census(int segments, long refusedIn) {}

    /** Gives back the parts that {@link #changedParts} gave for a segment; none if there is no such segment. */
    public interface Shelf {
        Map<Integer, byte[]> partsOf(String name);
    }

    /** {@code commonArms} gives back what {@link #commonArm} gave. */
    public Segments(
            Learner common,
            double halfLife,
            Map<String, Double> taus,
            Shelf shelf,
            Census census,
            IntFunction<byte @Nullable []> commonArms) {
        this.common = common;
        this.halfLife = halfLife;
        this.taus = taus;
        this.shelf = shelf;
        this.census = census;
        this.commons = census.segments() == 0 ? null : new Commons(common, commonArms);
    }

    public Census census() {
        return census;
    }

    /** Whether a segment has lately been turned away. */
    public boolean isOverflowing() {
        return census.refusedIn() > 0 && common.traffic().rounds() - census.refusedIn() < LATELY;
    }

    public static int limit(int arms, int metrics) {
        return Math.min(MOST, MOST_ARMS_AND_METRICS / (arms * metrics));
    }

    /** For a caller without a segment. */
    public Audience everyone() {
        return new Audience(common, commons, null);
    }

    /** Creates the segment if it is new. Past the limit, only one with its own tau is created, and others have none. */
    public Audience use(@Nullable String name) {
        return name == null ? everyone() : audience(open(name));
    }

    /** For reading only. A segment that does not exist is shown as it would start. */
    public Audience peek(@Nullable String name) {
        if (name == null) {
            return everyone();
        }
        Segment segment = restore(name, shelf.partsOf(name));
        if (commons != null) {
            commons.catchUp(segment);
        }
        return audience(segment);
    }

    /** Takes in past values, by metric: the common ones, and those of each segment. Some are known to be alone. */
    public void learn(List<Knowledge> history, Map<String, List<Knowledge>> bySegment, Set<String> alone) {
        Map<Segment, List<Knowledge>> opened = new LinkedHashMap<>();
        bySegment.forEach(
                (name, own) -> Optional.ofNullable(open(name)).ifPresent(segment -> opened.put(segment, own)));
        common.learn(history);
        if (commons == null) {
            return;
        }
        Likeness known = commons.likeness();
        IntStream.range(0, history.get(0).arms()).forEach(arm -> known.tally(arm, history));
        opened.forEach((segment, own) -> segment.own().learn(own));
        opened.keySet().stream()
                .filter(segment -> !segment.isAlone() && alone.contains(segment.name()))
                .forEach(known::separate);
        List<Segment> shared =
                opened.keySet().stream().filter(segment -> !segment.isAlone()).toList();
        shared.forEach(segment -> known.rank(segment, requireNonNull(opened.get(segment)), history));
        // The oddest goes first, so that the others are not judged against it.
        Map<Segment, Double> apart = shared.stream().collect(Collectors.toMap(segment -> segment, known::apart));
        for (Segment segment : shared.stream()
                .sorted(Comparator.comparing(apart::get).reversed())
                .toList()) {
            if (known.apart(segment) > 1) {
                known.separate(segment);
            }
        }
    }

    /** Forgets the arm's evidence, in every segment too. */
    public void reset(int arm) {
        common.reset(arm);
        if (commons != null) {
            commons.restart(arm, true);
        }
    }

    /** Those that may have changed since {@link #markStored}. */
    public Collection<Segment> used() {
        return used;
    }

    public Map<Integer, byte[]> changedParts(Segment segment) {
        return segment.own().hasChanges() ? SegmentParts.changedIn(segment, halfLife) : Map.of();
    }

    /** The stored form of what is kept beside an arm's common evidence; null while there are no segments. */
    public byte @Nullable [] commonArm(int arm) {
        return commons == null ? null : commons.toBytes(arm);
    }

    /** Roughly the memory that the kept segments take. */
    public int bytes() {
        return bytes;
    }

    public void markStored() {
        for (Segment segment : used) {
            segment.own().markStored();
            int size = segment.bytes();
            bytes += size - requireNonNullElse(sizes.put(segment.name(), size), 0);
        }
        used.clear();
        for (Iterator<String> names = kept.keySet().iterator(); bytes > BYTES_KEPT && names.hasNext(); names.remove()) {
            bytes -= requireNonNullElse(sizes.remove(names.next()), 0);
        }
    }

    private Audience audience(@Nullable Segment segment) {
        return new Audience(common, commons, segment);
    }

    private @Nullable Segment open(String name) {
        Segment segment = kept.get(name);
        if (segment == null) {
            Map<Integer, byte[]> parts = shelf.partsOf(name);
            if (parts.isEmpty() && !admit(name)) {
                return null;
            }
            segment = restore(name, parts);
            kept.put(name, segment);
        }
        requireNonNull(commons).catchUp(segment);
        used.add(segment);
        return segment;
    }

    private boolean admit(String name) {
        boolean fits = census.segments()
                        < limit(common.knowledge().arms(), common.metrics().size())
                || taus.containsKey(name);
        census = new Census(
                census.segments() + (fits ? 1 : 0),
                fits ? census.refusedIn() : common.traffic().rounds() + 1);
        if (commons == null) {
            commons = new Commons(common, arm -> null);
            common.markAllChanged();
        }
        return fits;
    }

    private Segment restore(String name, Map<Integer, byte[]> parts) {
        Terms terms = common.terms();
        Goal goal = taus.containsKey(name) ? terms.goal().withTau(taus.get(name)) : terms.goal();
        return SegmentParts.read(
                name,
                new Terms(
                        terms.model(),
                        goal,
                        Dice.mix(terms.seed(), name.hashCode()),
                        terms.activeArms(),
                        terms.safeguards()),
                common.knowledge().arms(),
                halfLife,
                parts);
    }
}
