package dev.tailbound.bandit.assessment;

import static java.util.Objects.requireNonNullElse;

import dev.tailbound.bandit.evidence.Notes;
import dev.tailbound.bandit.risk.Profile;
import dev.tailbound.bandit.rule.Standings;
import dev.tailbound.bandit.traffic.Traffic;
import java.util.Arrays;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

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

    /**
     * Fixes the cost of each arm's first so many decisions by these profiles.
     *
     * @param changed is told each arm whose note has changed
     */
    public static void close(
            Notes notes,
            long[] upTo,
            Standings standings,
            IntFunction<@Nullable Profile[]> profiles,
            IntConsumer changed) {
        int[] known = Arrays.stream(standings.activeArms())
                .filter(standings::hasShownItsTail)
                .toArray();
        Instance past = Instance.of(profiles, known.length > 0 ? known : standings.activeArms(), standings.goal());
        for (int arm = 0; past != null && arm < upTo.length; arm++) {
            if (close(notes, arm, upTo[arm], past)) {
                changed.accept(arm);
            }
        }
    }

    /** Returns whether any decision was still open. */
    private static boolean close(Notes notes, int arm, long upTo, Instance instance) {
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
        long[] open = own.served().clone();
        ClosedRegret sum = new ClosedRegret();
        for (int arm = 0; arm < open.length; arm++) {
            ClosedRegret closed = of(notes, arm).shareOf(arm, all, own);
            open[arm] -= closed.decisions;
            sum.suboptimality += closed.suboptimality;
            sum.infeasibility += closed.infeasibility;
            sum.risk += closed.risk;
        }
        return present.regret(open).plus(sum.suboptimality, sum.infeasibility, sum.risk);
    }

    /** A segment that is set apart keeps its share of the common regret, unless its own incidents have closed more. */
    public static void handOver(Notes common, Traffic all, Notes notes, Traffic own) {
        for (int arm = 0; arm < own.served().length; arm++) {
            ClosedRegret share = of(common, arm).shareOf(arm, all, own);
            if (share.decisions > of(notes, arm).decisions) {
                notes.put(arm, NOTE, share);
            }
        }
    }

    private ClosedRegret shareOf(int arm, Traffic all, Traffic own) {
        double share = (double) own.served()[arm] / Math.max(1, all.served()[arm]);
        ClosedRegret part = new ClosedRegret();
        part.decisions = Math.round(share * decisions);
        part.suboptimality = share * suboptimality;
        part.infeasibility = share * infeasibility;
        part.risk = share * risk;
        return part;
    }

    private static ClosedRegret of(Notes notes, int arm) {
        return requireNonNullElse(notes.find(arm, NOTE), new ClosedRegret());
    }
}
