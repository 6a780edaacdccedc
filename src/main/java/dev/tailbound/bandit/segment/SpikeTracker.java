package dev.tailbound.bandit.segment;

import dev.tailbound.bandit.evidence.Values;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * One arm's latest spikes of one kind. A single huge loss can put an arm over budget for everyone. So a shared segment's spike is
 * held here until we know whether it is the arm's ordinary tail, that segment's outage, or an outage for all.
 *
 * @param held the spikes that the common evidence does not have yet
 * @param run the latest spikes of any segment, with no ordinary call between them
 */
public record SpikeTracker(List<Spike> held, List<Spike> run) {
    /** One or two spikes are the tail that the budget is for. */
    private static final int FEWEST = 3;

    /** The surprise that shows a change. It is a chance of about one in a million. */
    private static final double CHANGE = 14;

    /** So that it takes at least two segments to show a change for all. */
    private static final double MOST_FROM_ONE_SEGMENT = CHANGE / 2;

    /** Both lists are stored with every change of the arm, and have to stay small. */
    private static final int MOST_KEPT = 16;

    /** Its surprise is minus the logarithm of its chance. It is isolated once an ordinary call of its segment has followed it. */
    public record Spike(String segment, long round, double surprise, boolean isIsolated, Values values) {}

    SpikeTracker() {
        this(new ArrayList<>(), new ArrayList<>());
    }

    /** One segment adds no more spikes than it can count for, or it would push the other segments' spikes out. */
    public void addToRun(Spike spike) {
        if (surpriseOf(spike.segment(), run) < MOST_FROM_ONE_SEGMENT || run.size() < FEWEST) {
            run.add(spike);
        }
        if (run.size() > MOST_KEPT) {
            run.remove(0);
        }
    }

    /** Whether the run shows a change for all. */
    public boolean isWidespread() {
        ToDoubleFunction<String> counted = segment -> Math.min(MOST_FROM_ONE_SEGMENT, surpriseOf(segment, run));
        return run.size() >= FEWEST && segmentsIn(run).mapToDouble(counted).sum() >= CHANGE;
    }

    public List<Values> valuesOfRun() {
        return run.stream().map(Spike::values).toList();
    }

    public void noteOrdinaryCall(String segment) {
        run.clear();
        held.replaceAll(spike -> spike.segment().equals(segment)
                ? new Spike(segment, spike.round(), spike.surprise(), true, spike.values())
                : spike);
    }

    /** Whether the segment's latest spikes may yet turn out to be the start of a change. */
    public boolean hasStreak(String segment) {
        return !streakOf(segment).isEmpty();
    }

    private List<Spike> streakOf(String segment) {
        return held.stream()
                .filter(spike -> spike.segment().equals(segment) && !spike.isIsolated())
                .toList();
    }

    /** The calls that show a change for this segment alone, if there are enough. */
    public List<Values> changeOf(String segment) {
        List<Spike> streak = streakOf(segment);
        return streak.size() >= FEWEST && surpriseOf(segment, streak) > CHANGE
                ? streak.stream().map(Spike::values).toList()
                : List.of();
    }

    /**
     * Takes out the held spikes that have turned out to be the arm's ordinary tail. An isolated spike stays only while all are from
     * one segment, which could yet be told from the others. The oldest go too when spikes of too many segments are waiting.
     */
    public List<Spike> release(int mostSegments, Predicate<String> couldBeToldApart) {
        if (held.isEmpty()) {
            return List.of();
        }
        long segments = segmentsIn(held).count();
        List<Spike> released =
                removeHeld(spike -> spike.isIsolated() && (segments > 1 || !couldBeToldApart.test(spike.segment())));
        while (held.size() > MOST_KEPT || segmentsIn(held).count() > mostSegments) {
            released.add(held.remove(0));
        }
        return released;
    }

    public List<Spike> removeHeld(Predicate<Spike> which) {
        List<Spike> removed = new ArrayList<>(held.stream().filter(which).toList());
        held.removeIf(which);
        return removed;
    }

    public void endRun() {
        run.clear();
    }

    private static Stream<String> segmentsIn(List<Spike> spikes) {
        return spikes.stream().map(Spike::segment).distinct();
    }

    private static double surpriseOf(String segment, List<Spike> spikes) {
        return spikes.stream()
                .filter(spike -> spike.segment().equals(segment))
                .mapToDouble(Spike::surprise)
                .sum();
    }
}
