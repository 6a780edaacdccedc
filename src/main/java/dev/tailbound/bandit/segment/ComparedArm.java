package dev.tailbound.bandit.segment;

import java.util.function.Predicate;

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

    /** Drops the held spikes of these segments, whatever their kind. */
    void dropHeld(Predicate<String> segments) {
        breaches.removeHeld(spike -> segments.test(spike.segment()));
        slowdowns.removeHeld(spike -> segments.test(spike.segment()));
    }
}
