package dev.tailbound.bandit.safeguard;

import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.Profile;
import dev.tailbound.bandit.rule.Redraw;
import dev.tailbound.bandit.rule.Safeguard;
import dev.tailbound.bandit.rule.Standings;
import dev.tailbound.bandit.traffic.Traffic;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Takes a round from the winner of the draw when too much is staked on it, or when exploring would break the budget. */
public final class RedrawRules {
    private static final int LEAST_IN_FLIGHT = 4;
    /** Exploration may use this share of the distance between the leader's risk and the budget. */
    private static final double EXPLORING_ROOM = 0.2;

    private final Traffic traffic;
    private final Standings standings;
    private final Watches watches;

    RedrawRules(Standings standings, Traffic traffic, Watches watches) {
        this.traffic = traffic;
        this.standings = standings;
        this.watches = watches;
    }

    /** Each is null when the winner may be served, or when there is nothing fit to serve in its place. */
    public @Nullable Redraw forCallsInFlight(int winner, int[] candidates) {
        if (!isAtStake(winner)) {
            return null;
        }
        IntPredicate free = arm -> arm != winner && !isHeld(arm);
        Redraw within = redraw(Safeguard.IN_FLIGHT, candidates, free.and(standings::isWithinBudget));
        return within != null
                ? within
                : redraw(Safeguard.IN_FLIGHT, candidates, free.and(arm -> standings.beats(arm, winner)));
    }

    public @Nullable Redraw forTheBudget(int winner, int[] candidates) {
        return !standings.isWithinBudget(winner) && strainsABudget(winner)
                ? redraw(Safeguard.BUDGET, candidates, arm -> standings.isWithinBudget(arm) && !isHeld(arm))
                : null;
    }

    private boolean isAtStake(int winner) {
        return isHeld(winner) || isFirstToFallSilent(winner);
    }

    /** Until it is proven, an arm may have as many calls in flight as it has answered, so its traffic at most doubles. */
    private boolean isHeld(int arm) {
        // When only some calls are reported, chance alone leaves many unanswered, and a held arm could never catch up.
        double outstanding =
                watches.outstanding(arm) / Math.sqrt(traffic.reporting().decisionsPerReport());
        return watches.isHung(arm)
                || (outstanding >= LEAST_IN_FLIGHT
                        && !standings.isCrowded(arm)
                        && !standings.isProven(arm)
                        && outstanding >= standings.evidence(0).rememberedLosses(arm));
    }

    /** Serving another arm shows whose the silence is. If that one falls silent too, it is the callers'. */
    private boolean isFirstToFallSilent(int winner) {
        if (!watches.isSilent(winner)) {
            return false;
        }
        for (int arm : standings.activeArms()) {
            if (arm != winner && watches.isSilent(arm) && !watches.isHung(arm)) {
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
        Profile recent = traffic.recent(metric).profile(budget);
        return usual != null
                && recent != null
                && recent.risk() > usual.risk() + EXPLORING_ROOM * (budget.tau() - usual.risk());
    }

    private static @Nullable Redraw redraw(Safeguard safeguard, int[] candidates, IntPredicate fit) {
        int[] arms = Arrays.stream(candidates).filter(fit).toArray();
        return arms.length == 0 ? null : new Redraw(safeguard, arms);
    }
}
