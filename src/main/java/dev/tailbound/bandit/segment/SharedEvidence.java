package dev.tailbound.bandit.segment;

import dev.tailbound.bandit.Learner;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** What is kept beside the common evidence, by arm, once an experiment has segments. */
public record SharedEvidence(Learner common, List<SharedArm> arms) {

    /** An arm with nothing stored starts from its common evidence. */
    static SharedEvidence of(Learner common, IntFunction<@Nullable SharedArm> stored) {
        SharedEvidence shared = new SharedEvidence(common, new ArrayList<>());
        for (int arm = 0; arm < common.settings().arms(); arm++) {
            SharedArm known = stored.apply(arm);
            shared.arms.add(
                    known != null ? known : new SharedArm(common.metrics().size()));
            if (known == null) {
                shared.comparison().tally(arm, common.metrics());
            }
        }
        return shared;
    }

    public SharedArm arm(int arm) {
        return arms.get(arm);
    }

    public SegmentComparison comparison() {
        return new SegmentComparison(common, arms);
    }

    public boolean isDownForAll(int arm) {
        return arm(arm).isDownForAll() && common.watches().isDown(arm);
    }

    /** To be called when the arm's common evidence has restarted. Ranks and spikes were relative to the old evidence. */
    public void restart(int arm, boolean isReset) {
        ArmTallies tallies = arm(arm).tallies();
        tallies.restart(tallies.restarts() + 1, tallies.resets() + (isReset ? 1 : 0));
        arm(arm).removeHeld(any -> true);
        arm(arm).spikes(SpikeKind.SLOWDOWN).endRun();
        arm(arm).markDownForAll(isDownForAll(arm));
        comparison().tally(arm, common.metrics());
    }
}
