package dev.tailbound.bandit.segment;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** What is kept about one arm beside the common evidence, once an experiment has segments. */
public final class SharedArm {

    private final ArmTallies tallies;
    private final SpikeTracker breaches;
    private final SpikeTracker slowdowns;
    private boolean isDownForAll;

    SharedArm(int metrics) {
        this(new ArmTallies(metrics), new SpikeTracker(), new SpikeTracker(), false);
    }

    public SharedArm(ArmTallies tallies, SpikeTracker breaches, SpikeTracker slowdowns, boolean isDownForAll) {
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

    /** Takes these held spikes out, whatever their kind. */
    List<SpikeTracker.Spike> removeHeld(Predicate<SpikeTracker.Spike> which) {
        return Stream.concat(breaches.removeHeld(which).stream(), slowdowns.removeHeld(which).stream())
                .toList();
    }
}
