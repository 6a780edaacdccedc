package dev.tailbound.bandit.safeguard;

import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.Profile;
import dev.tailbound.bandit.rule.Detour;
import dev.tailbound.bandit.rule.Safeguard;
import dev.tailbound.bandit.rule.Standings;
import dev.tailbound.bandit.traffic.Traffic;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Takes a round from the winner of the draw when too much is staked on it, or when exploring would break the budget. */
final class Detours {
    private static final int LEAST_IN_FLIGHT = 4;
    /** Exploration may use this share of the distance between the leader's risk and the budget. */
    private static final double EXPLORING_ROOM = 0.2;

    private final Traffic traffic;
    private final Standings standings;
    private final Watches watches;

    Detours(Standings standings, Traffic traffic, Watches watches) {
        this.traffic = traffic;
        this.standings = standings;
        this.watches = watches;
    }

    /** Null when the winner may be served, or when there is nothing fit to serve in its place. */
    @Nullable
    Detour around(int winner, int[] candidates) {
        if (isHeld(winner) || isFirstToFallSilent(winner)) {
            IntPredicate free = arm -> arm != winner && !isHeld(arm);
            Detour within = detour(Safeguard.IN_FLIGHT, candidates, free.and(standings::isWithinBudget));
            return within != null
                    ? within
                    : detour(Safeguard.IN_FLIGHT, candidates, free.and(arm -> standings.beats(arm, winner)));
        }
        if (!standings.isWithinBudget(winner) && strainsABudget(winner)) {
            return detour(Safeguard.BUDGET, candidates, arm -> standings.isWithinBudget(arm) && !isHeld(arm));
        }
        return null;
    }

    private boolean isSilent(int arm) {
        return watches.backlog(arm).isSilent(traffic.served()[arm], traffic.reporting());
    }

    private boolean isHung(int arm) {
        return watches.backlog(arm).isHung(traffic.served()[arm], traffic.reporting());
    }

    /** Until it is proven, an arm may have as many calls in flight as it has answered, so its traffic at most doubles. */
    private boolean isHeld(int arm) {
        // When only some calls are reported, chance alone leaves many unanswered, and a held arm could never catch up.
        double outstanding = watches.backlog(arm).outstanding(traffic.served()[arm], traffic.reporting())
                / Math.sqrt(traffic.reporting().stride());
        return isHung(arm)
                || (outstanding >= LEAST_IN_FLIGHT
                        && !standings.isProven(arm)
                        && outstanding >= standings.knowledge(0).rememberedLosses(arm));
    }

    /** Serving another arm shows whose the silence is. If that one falls silent too, it is the callers'. */
    private boolean isFirstToFallSilent(int winner) {
        if (!isSilent(winner)) {
            return false;
        }
        for (int arm : standings.activeArms()) {
            if (arm != winner && isSilent(arm) && !isHung(arm)) {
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

    private static @Nullable Detour detour(Safeguard safeguard, int[] candidates, IntPredicate fit) {
        int[] arms = Arrays.stream(candidates).filter(fit).toArray();
        return arms.length == 0 ? null : new Detour(safeguard, arms);
    }
}
