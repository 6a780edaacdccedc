package dev.tailbound.bandit.rule;

import dev.tailbound.bandit.posterior.Model;
import dev.tailbound.bandit.risk.Budget;

/**
 * What a learner is told, as opposed to what it finds out.
 *
 * @param activeArms ascending positions
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed, and read on every decision.
public record Terms(Model model, Budget budget, long seed, int[] activeArms, boolean safeguards) {
    public Terms {
        budget = safeguards ? budget.mindingTheMean() : budget;
    }
}
