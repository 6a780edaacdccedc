package dev.tailbound.bandit.segment;

import dev.tailbound.bandit.evidence.Stored;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Predicate;

/** What is kept about one arm beside the common evidence, once an experiment has segments. */
public final class SharedArm {
    private final ArmTallies tallies;

    /** By symptom. */
    private final List<SpikeTracker> tracker;

    private boolean isDownForAll;

    SharedArm(int metrics) {
        this(new ArmTallies(metrics), List.of(new SpikeTracker(), new SpikeTracker()));
    }

    private SharedArm(ArmTallies tallies, List<SpikeTracker> tracker) {
        this.tallies = tallies;
        this.tracker = tracker;
    }

    static SharedArm read(ByteBuffer stored, int metrics) {
        SharedArm arm = new SharedArm(
                ArmTallies.read(stored, metrics), List.of(SpikeTracker.read(stored), SpikeTracker.read(stored)));
        arm.isDownForAll = Stored.getFlag(stored);
        return arm;
    }

    void write(ByteBuffer stored) {
        tallies.write(stored);
        tracker.forEach(each -> each.write(stored));
        Stored.putFlag(stored, isDownForAll);
    }

    ArmTallies tallies() {
        return tallies;
    }

    public SpikeTracker spikes(SpikeKind kind) {
        return tracker.get(kind == SpikeKind.BREACH ? 0 : 1);
    }

    /** Takes the spikes out, whatever their symptom. */
    List<SpikeTracker.Spike> removeHeld(Predicate<SpikeTracker.Spike> which) {
        return tracker.stream().flatMap(each -> each.removeHeld(which).stream()).toList();
    }

    /** Whether several segments saw its outage, so that those which are alone stay away too. */
    boolean isDownForAll() {
        return isDownForAll;
    }

    public void markDownForAll(boolean isDown) {
        isDownForAll = isDown;
    }
}
