package dev.tailbound.simulation;

import static java.util.Objects.requireNonNull;

import dev.tailbound.bandit.assessment.Instance;
import dev.tailbound.bandit.risk.Distribution;
import dev.tailbound.bandit.risk.Goal;
import dev.tailbound.bandit.risk.Profile;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** A stretch of rounds in which no arm changes, and the truth about the arms during it. */
record Phase(List<Truth> arms, Instance instance) {
    /** The profiles are by metric, and the standard deviation is the loss's. */
    record Truth(SimulatedArm arm, List<Profile> profiles, double stdDev) {
        static Truth of(SimulatedArm arm, Goal goal, double failureLoss) {
            List<Distribution> metrics =
                    new ArrayList<>(arm.byMetric().map(SimulatedArm::truth).toList());
            metrics.set(0, arm.truth(arm.failureRate(), failureLoss));
            if (goal.errorMetric() > 0) {
                metrics.set(
                        goal.errorMetric(),
                        arm.byMetric().toList().get(goal.errorMetric()).truth(arm.failureRate(), 1));
            }
            return new Truth(
                    arm,
                    IntStream.range(0, metrics.size())
                            .mapToObj(metric -> goal.budget(metric).profileOf(metrics.get(metric)))
                            .toList(),
                    Math.sqrt(metrics.get(0).variance()));
        }
    }

    static Phase of(List<Truth> arms, Goal goal) {
        Profile[][] profiles =
                arms.stream().map(arm -> arm.profiles().toArray(Profile[]::new)).toArray(Profile[][]::new);
        return new Phase(
                arms,
                requireNonNull(Instance.of(
                        arm -> profiles[arm], IntStream.range(0, arms.size()).toArray(), goal)));
    }

    boolean isOverBudget(int arm) {
        return !instance.isWithinBudget(arm);
    }

    double largestGap() {
        return IntStream.range(0, arms.size()).mapToDouble(instance::gap).max().orElseThrow();
    }
}
