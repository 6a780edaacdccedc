package dev.tailbound.simulation;

import dev.tailbound.bandit.assessment.Assessment;
import dev.tailbound.experiment.Measure;
import java.math.BigInteger;
import java.util.List;

/** A validated request. It is stored as JSON, so its components must stay readable in later releases. */
record Scenario(
        List<SimulatedArm> arms,
        double alpha,
        double tau,
        Measure measure,
        List<SimulatedPolicy> policies,
        int horizon,
        int runs,
        int feedbackDelay,
        BigInteger seed,
        double marabC) {
    /** In Gaussian draws. The flag at the end of each run takes its own. */
    double workPerRun(SimulatedPolicy policy) {
        return (double) policy.drawCost() * arms.size() * (horizon + Assessment.DRAWS);
    }

    double work() {
        return runs * policies.stream().mapToDouble(this::workPerRun).sum();
    }
}
