package dev.tailbound.bandit.segment;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.evidence.Stored;
import java.nio.ByteBuffer;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What is kept beside the common evidence of each arm, once an experiment has segments. */
public final class SharedEvidence {

    private final Learner common;
    private final SharedArm[] arms;
    private final SegmentComparison comparison;

    /** An arm with nothing stored starts from its evidence. */
    SharedEvidence(Learner common, IntFunction<byte @Nullable []> stored) {
        this.common = common;
        this.arms = new SharedArm[common.losses().arms()];
        this.comparison = new SegmentComparison(common, arms);
        int metrics = common.metrics().size();
        for (int arm = 0; arm < arms.length; arm++) {
            byte[] bytes = stored.apply(arm);
            arms[arm] = bytes == null ? new SharedArm(metrics) : SharedArm.read(ByteBuffer.wrap(bytes), metrics);
            if (bytes == null) {
                comparison.tally(arm, common.metrics());
            }
        }
    }

    public SegmentComparison comparison() {
        return comparison;
    }

    byte[] toBytes(int arm) {
        return Stored.bytes(1024, arms[arm]::write);
    }

    void catchUp(Segment segment) {
        for (int arm = 0; arm < arms.length; arm++) {
            segment.catchUp(arm, arms[arm].tallies());
        }
    }

    public boolean isDownForAll(int arm) {
        return arms[arm].isDownForAll() && common.watches().isDown(arm);
    }

    public SharedArm arm(int arm) {
        return arms[arm];
    }

    /** To be called when the common evidence has restarted. */
    public void restart(int arm, boolean byReset) {
        arms[arm].tallies().restart(byReset);
        arms[arm].removeHeld(any -> true);
        arms[arm].spikes(SpikeKind.SLOWDOWN).endRun();
        arms[arm].markDownForAll(isDownForAll(arm));
        comparison.tally(arm, common.metrics());
    }

    void forget(String segment) {
        Stream.of(arms).forEach(arm -> arm.removeHeld(spike -> spike.segment().equals(segment)));
    }
}
