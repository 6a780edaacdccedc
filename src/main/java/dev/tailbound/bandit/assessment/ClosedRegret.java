package dev.tailbound.bandit.assessment;

import static java.util.Objects.requireNonNullElse;

import dev.tailbound.bandit.evidence.Notes;
import dev.tailbound.bandit.traffic.Traffic;
import java.util.Arrays;

/**
 * The regret of an arm's decisions from before the latest incident. They keep the cost that they had then, since the estimates
 * that follow an incident do not describe them.
 */
public final class ClosedRegret {
    public static final Notes.Tag<ClosedRegret> NOTE = new Notes.Tag<>("regret", ClosedRegret.class, ClosedRegret::new);

    private long decisions;
    private double suboptimality;
    private double infeasibility;
    private double risk;

    /** Fixes the cost of the arm's first so many decisions by this instance. Returns whether any was still open. */
    public static boolean close(Notes notes, int arm, long upTo, Instance instance) {
        long open = upTo - of(notes, arm).decisions;
        if (open <= 0 || instance.classOf(arm) == null) {
            return false;
        }
        ClosedRegret closed = notes.findOrCreate(arm, NOTE);
        double cost = open * instance.gap(arm);
        closed.decisions = upTo;
        if (!instance.isFeasible()) {
            closed.risk += cost;
        } else if (instance.isWithinBudget(arm)) {
            closed.suboptimality += cost;
        } else {
            closed.infeasibility += cost;
        }
        return true;
    }

    /**
     * The closed regret, and that of the later decisions by the present instance. The notes and {@code all} are of the learner that
     * decides. A segment that goes by the common learner bears its share of each arm's regret.
     */
    public static Regret total(Notes notes, Traffic all, Traffic own, Instance present) {
        long[] open = Arrays.copyOf(own.served(), own.served().length);
        ClosedRegret sum = new ClosedRegret();
        for (int arm = 0; arm < open.length; arm++) {
            ClosedRegret closed = of(notes, arm);
            double share = (double) own.served()[arm] / Math.max(1, all.served()[arm]);
            open[arm] -= Math.round(share * closed.decisions);
            sum.suboptimality += share * closed.suboptimality;
            sum.infeasibility += share * closed.infeasibility;
            sum.risk += share * closed.risk;
        }
        return present.regret(open).plus(sum.suboptimality, sum.infeasibility, sum.risk);
    }

    private static ClosedRegret of(Notes notes, int arm) {
        return requireNonNullElse(notes.find(arm, NOTE), new ClosedRegret());
    }
}
