package dev.tailbound.simulation;

import static java.util.Objects.requireNonNull;

import dev.tailbound.bandit.assessment.Instance;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.Distribution;
import dev.tailbound.bandit.risk.Profile;
import java.util.List;
import java.util.stream.IntStream;

/** A stretch of rounds in which no arm changes, and the truth about the arms during it. */
record Phase(List<Truth> arms, Budget budget, Instance instance) {
    record Truth(SimulatedArm arm, Profile profile, double stdDev) {
        static Truth of(SimulatedArm arm, Budget budget) {
            Distribution losses = arm.truth();
            return new Truth(arm, budget.profileOf(losses), Math.sqrt(losses.variance()));
        }
    }

    static Phase of(List<Truth> arms, Budget budget) {
        int[] all = IntStream.range(0, arms.size()).toArray();
        return new Phase(
                arms, budget, requireNonNull(Instance.of(arm -> arms.get(arm).profile(), all, budget)));
    }

    boolean isOverBudget(int arm) {
        return !budget.allows(arms.get(arm).profile().risk());
    }

    double largestGap() {
        return IntStream.range(0, arms.size()).mapToDouble(instance::gap).max().orElseThrow();
    }
}
