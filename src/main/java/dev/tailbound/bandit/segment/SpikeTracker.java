package dev.tailbound.bandit.segment;

import dev.tailbound.bandit.evidence.Stored;
import dev.tailbound.bandit.evidence.Values;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * One arm's latest spikes, while it is open whose they are. A single huge loss can put an arm over budget, so a shared
 * segment's spikes wait here until it is clear that they are the arm's ordinary tail and not that segment's outage.
 *
 * <p>A spike's surprise is minus the logarithm of its chance.
 */
public final class SpikeTracker {
    /** So many spikes in a row, and so much surprise, are an outage. */
    private static final int FEWEST = 3;

    private static final double OUTAGE_OF_ONE = 14;
    private static final double OUTAGE_OF_ALL = 20;

    /** So that it takes several segments to declare an outage for all. */
    private static final double MOST_FROM_ONE_SEGMENT = 10;

    private static final int MOST_KEPT = 16;

    private final List<Spike> held = new ArrayList<>();

    /** From any segment, with no ordinary call between them. */
    private final List<Spike> run = new ArrayList<>();

    /** One is isolated once an ordinary call of its segment has followed it. */
    public record Spike(String segment, long round, double surprise, boolean isIsolated, Values values) {}

    static SpikeTracker read(ByteBuffer stored) {
        SpikeTracker tracker = new SpikeTracker();
        for (List<Spike> list : List.of(tracker.held, tracker.run)) {
            for (int left = stored.getInt(); left > 0; left--) {
                list.add(new Spike(
                        Stored.getText(stored),
                        stored.getLong(),
                        stored.getDouble(),
                        Stored.getFlag(stored),
                        Values.of(Stored.getDoubles(stored))));
            }
        }
        return tracker;
    }

    void write(ByteBuffer stored) {
        for (List<Spike> list : List.of(held, run)) {
            stored.putInt(list.size());
            for (Spike spike : list) {
                Stored.putText(stored, spike.segment());
                stored.putLong(spike.round()).putDouble(spike.surprise());
                Stored.putFlag(stored, spike.isIsolated());
                Stored.putDoubles(stored, spike.values().toArray());
            }
        }
    }

    /** Adds to the run. One segment adds no more than it can count for. */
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
        return run.size() >= FEWEST
                && segmentsIn(run)
                                .mapToDouble(segment -> Math.min(MOST_FROM_ONE_SEGMENT, surpriseOf(segment, run)))
                                .sum()
                        >= OUTAGE_OF_ALL;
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

    public void hold(Spike spike) {
        held.add(spike);
    }

    /** Whether its latest may yet turn out to be the start of a change. */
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
        return streak.size() >= FEWEST && surpriseOf(segment, streak) > OUTAGE_OF_ONE
                ? streak.stream().map(Spike::values).toList()
                : List.of();
    }

    /**
     * Gives up the spikes that count for everyone. Isolated ones wait only while one segment has them all and could yet
     * be told from the others. The more evidence the arm has, the more segments can wait without flattering it.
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
