package dev.tailbound.bandit.segment;

import dev.tailbound.bandit.evidence.Values;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** What is kept about one arm beside the common evidence, once an experiment has segments. */
public final class ComparedArm {
    private final ArmTallies tallies;
    private final SpikeTracker breaches;
    private final SpikeTracker slowdowns;
    private boolean isDownForAll;

    ComparedArm(int metrics) {
        this(new ArmTallies(metrics), new SpikeTracker(), new SpikeTracker(), false);
    }

    public ComparedArm(ArmTallies tallies, SpikeTracker breaches, SpikeTracker slowdowns, boolean isDownForAll) {
        this.tallies = tallies;
        this.breaches = breaches;
        this.slowdowns = slowdowns;
        this.isDownForAll = isDownForAll;
    }

    public ArmTallies tallies() {
        return tallies;
    }

    public SpikeTracker spikes(SpikeKind kind) {
        return kind == SpikeKind.BREACH ? breaches : slowdowns;
    }

    /** Whether several segments saw the arm's last outage. */
    public boolean isDownForAll() {
        return isDownForAll;
    }

    public void markDownForAll(boolean isDown) {
        isDownForAll = isDown;
    }

    /** Takes out the held spikes of these segments, whatever their kind, and returns their values. */
    List<Values> removeHeld(Predicate<String> segments) {
        return Stream.of(breaches, slowdowns)
                .flatMap(spikes -> spikes.removeHeld(spike -> segments.test(spike.segment())).stream())
                .map(SpikeTracker.Spike::values)
                .toList();
    }
}
