package dev.tailbound.bandit.choice;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.Profile;
import dev.tailbound.bandit.rule.Redraw;
import dev.tailbound.bandit.rule.Safeguard;
import dev.tailbound.bandit.rule.Standings;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Takes a round from the winner of the draw when too many of its calls are unanswered, or when exploring would break the budget.
 *
 * @param standings the learner's, at the present load
 */
record RedrawRules(Learner learner, Standings standings) {
    /** Any arm may have this many calls awaited, or a new one could hardly start. */
    private static final int ALWAYS_ALLOWED = 4;

    /** Exploration may use this share of the distance between the leader's risk and the budget. The rest is left for probes and chance. */
    private static final double EXPLORING_ROOM = 0.2;

    /** Each rule gives null when the winner may be served, or when there is nothing fit to serve in its place. */
    @Nullable
    Redraw forAwaitedCalls(int winner, int[] candidates) {
        if (!isHeldBack(winner) && !isFirstToFallSilent(winner)) {
            return null;
        }
        IntPredicate free = arm -> arm != winner && !isHeldBack(arm);
        Redraw within = redraw(Safeguard.IN_FLIGHT, candidates, free.and(standings::isWithinBudget));
        return within != null
                ? within
                : redraw(Safeguard.IN_FLIGHT, candidates, free.and(arm -> standings.beats(arm, winner)));
    }

    @Nullable
    Redraw forTheBudget(int winner, int[] candidates) {
        return !standings.isWithinBudget(winner) && strainsABudget(winner)
                ? redraw(Safeguard.BUDGET, candidates, arm -> standings.isWithinBudget(arm) && !isHeldBack(arm))
                : null;
    }

    /** Until it is proven, an arm may have as many calls in flight as it has answered, so its traffic at most doubles. */
    private boolean isHeldBack(int arm) {
        // When only some calls are reported, chance alone leaves many unanswered, and a held arm could never catch up.
        double awaited = learner.unanswered().awaited(arm)
                / Math.sqrt(learner.traffic().reporting().decisionsPerReport());
        return learner.unanswered().isHung(arm)
                || (awaited >= ALWAYS_ALLOWED
                        && !standings.isCrowded(arm)
                        && !standings.isProven(arm)
                        && awaited >= standings.evidence(0).rememberedLosses(arm));
    }

    /** Serving another arm shows whose the silence is. If that one falls silent too, it is the callers'. */
    private boolean isFirstToFallSilent(int winner) {
        if (!learner.unanswered().isSilent(winner)) {
            return false;
        }
        for (int arm : standings.activeArms()) {
            if (arm != winner
                    && learner.unanswered().isSilent(arm)
                    && !learner.unanswered().isHung(arm)) {
                return false;
            }
        }
        return true;
    }

    private boolean strainsABudget(int winner) {
        return IntStream.range(0, standings.goal().metrics())
                .anyMatch(metric -> standings.of(winner, metric) != null
                        && !standings.isWithinBudget(winner, metric)
                        && isStrained(metric));
    }

    private boolean isStrained(int metric) {
        Budget budget = standings.goal().budget(metric);
        int leader = standings.best(standings::isProven);
        Profile usual = leader < 0 ? null : standings.of(leader, metric);
        Profile recent = learner.traffic().recent(metric).profile(budget);
        return usual != null
                && recent != null
                && recent.risk() > usual.risk() + EXPLORING_ROOM * (budget.tau() - usual.risk());
    }

    private static @Nullable Redraw redraw(Safeguard safeguard, int[] candidates, IntPredicate fit) {
        int[] arms = Arrays.stream(candidates).filter(fit).toArray();
        return arms.length == 0 ? null : new Redraw(safeguard, arms);
    }
}
