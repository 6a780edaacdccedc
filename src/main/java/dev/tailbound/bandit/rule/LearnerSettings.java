package dev.tailbound.bandit.rule;

import dev.tailbound.bandit.posterior.Model;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.Goal;

/**
 * What a learner is told, as opposed to what it finds out.
 *
 * @param activeArms ascending positions
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed, and read on every decision.
public record LearnerSettings(Model model, Goal goal, long seed, int[] activeArms, boolean safeguards) {
    public LearnerSettings {
        goal = safeguards ? goal.map(Budget::withSomeWeightOnTheMean) : goal;
    }

    public LearnerSettings(Model model, Budget budget, long seed, int[] activeArms, boolean safeguards) {
        this(model, Goal.of(budget), seed, activeArms, safeguards);
    }

    /** That of the loss. */
    public Budget budget() {
        return goal.budget(0);
    }
}
