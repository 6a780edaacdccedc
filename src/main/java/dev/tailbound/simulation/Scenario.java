package dev.tailbound.simulation;

import static java.util.Objects.requireNonNullElse;

import dev.tailbound.bandit.assessment.Assessment;
import dev.tailbound.bandit.routing.Routing;
import dev.tailbound.experiment.Aim;
import dev.tailbound.experiment.Limits;
import dev.tailbound.experiment.Measure;
import dev.tailbound.platform.database.StoredFormat;
import java.math.BigInteger;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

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
        double marabC,
        @Nullable Boolean safeguards,
        @Nullable Aim aim,
        @Nullable Conditions conditions) {
    Conditions conditionsOrNone() {
        return requireNonNullElse(conditions, Conditions.NONE);
    }

    /** As that segment meets it. */
    Scenario of(Conditions.Segment segment) {
        return new Scenario(
                arms.stream()
                        .map(arm -> arm.startingAs(segment.arms().getOrDefault(arm.key(), arm)))
                        .toList(),
                alpha,
                requireNonNullElse(segment.tau(), tau),
                measure,
                policies,
                horizon,
                runs,
                feedbackDelay,
                seed,
                marabC,
                safeguards,
                aim,
                conditions);
    }

    Routing routing() {
        Limits limits = conditionsOrNone().limits();
        return limits == null
                ? Routing.FREE
                : new Routing(
                        limits.byPosition(IntStream.range(0, arms.size())
                                .boxed()
                                .collect(Collectors.toMap(arm -> arms.get(arm).key(), arm -> arm))),
                        null);
    }

    Aim aimOrPlain() {
        return requireNonNullElse(aim, Aim.PLAIN);
    }

    boolean hasMetrics() {
        return aimOrPlain().metrics().size() > 1;
    }

    /** The baselines run as they were published. */
    boolean guards(SimulatedPolicy policy) {
        return Boolean.TRUE.equals(safeguards) && policy.canBeGuarded();
    }

    boolean hasChanges() {
        return arms.stream().anyMatch(arm -> arm.course().size() > 1);
    }

    int format() {
        if (conditions != null || policies.contains(SimulatedPolicy.LEAST_CONNECTIONS)) {
            return StoredFormat.LIMITS;
        }
        if (hasMetrics()) {
            return StoredFormat.METRICS;
        }
        return hasChanges() || Boolean.TRUE.equals(safeguards) ? StoredFormat.SAFEGUARDS : StoredFormat.FIRST;
    }

    /** In Gaussian draws. A safeguard may draw a second time. */
    double workPerRound(SimulatedPolicy policy) {
        return (double) policy.drawCost() * arms.size() * aimOrPlain().metrics().size() * (guards(policy) ? 2 : 1);
    }

    /** The flag at the end of each run takes draws of its own. */
    double workPerRun(SimulatedPolicy policy) {
        return workPerRound(policy)
                * (horizon
                        + Assessment.DRAWS
                                * Math.max(1, conditionsOrNone().segments().size()));
    }

    double work() {
        return runs * policies.stream().mapToDouble(this::workPerRun).sum();
    }
}
