package dev.tailbound.simulation;

import dev.tailbound.bandit.assessment.ArmClass;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.RiskMeasure;
import dev.tailbound.bandit.risk.Tail;
import java.util.Arrays;
import org.apache.commons.numbers.rootfinder.BrentSolver;
import org.jspecify.annotations.Nullable;

/** Theorems 1 to 4 of the paper, as coefficients of ln n. */
record Bounds(
        @Nullable Range suboptimality,
        @Nullable Range infeasibility,
        @Nullable Range risk) {
    private static final BrentSolver SOLVER = new BrentSolver(1e-14, 0, 0);

    record Range(double lower, double upper) {
        static @Nullable Range ifFinite(double lower, double upper) {
            return Double.isFinite(lower) && Double.isFinite(upper) ? new Range(lower, upper) : null;
        }
    }

    /** Null outside the theorems' terms: Gaussian arms that never change, equation (4), and alpha above one half. */
    static @Nullable Bounds of(World world) {
        Budget budget = world.budget();
        if (budget.measure() != RiskMeasure.CVAR_PAPER
                || budget.tail().alpha() <= 0.5
                || world.scenario().hasChanges()
                || world.scenario().hasMetrics()
                || world.scenario().conditions() != null
                || world.scenario().arms().stream().anyMatch(arm -> arm.gaussian() == null)) {
            return null;
        }
        return world.instance().isFeasible()
                ? new Bounds(suboptimality(world), overBudget(world), null)
                : new Bounds(null, null, overBudget(world));
    }

    /** Theorem 3, and the last part of Theorem 4, which takes every standard deviation to be 1. */
    private static @Nullable Range suboptimality(World world) {
        double sum = Arrays.stream(world.arms())
                .filter(arm -> world.instance().classOf(arm) == ArmClass.SUBOPTIMAL)
                .mapToDouble(arm -> 2 / world.instance().gap(arm))
                .sum();
        return Range.ifFinite(sum, sum);
    }

    /**
     * Theorems 1 and 2 differ only in the gap. At the xi of equations (10) and (12), the second term of their maximum
     * equals A at xi = 1, so the first, {@code A / xi^2}, is always the larger. In Theorem 4 xi cancels.
     */
    private static @Nullable Range overBudget(World world) {
        Tail tail = world.budget().tail();
        double lower = 0;
        double upper = 0;
        for (int arm : world.arms()) {
            double gap = world.instance().gap(arm);
            if (world.isOverBudget(arm) && gap > 0) {
                double pulls = 2 * Math.pow(tail.alpha() / (tail.share() * gap), 2);
                double stdDev = world.stdDev(arm);
                double xi = 1 + stdDev * tail.standardCvar() / gap * Math.expm1(-logOfInverseH(1 / pulls) / 2);
                if (!(xi > 0 && xi < 1)) {
                    return null;
                }
                lower += stdDev * stdDev * pulls * gap;
                upper += pulls / (xi * xi) * gap;
            }
        }
        return Range.ifFinite(lower, upper);
    }

    /** The logarithm of the x above 1 at which {@code h(x) = (x - 1 - ln x) / 2} is y. */
    private static double logOfInverseH(double y) {
        // Near 0 the subtraction below has no digits left, and the series is exact enough.
        if (y < 1e-12) {
            return 2 * Math.sqrt(y) - 2 * y / 3;
        }
        return SOLVER.findRoot(log -> (Math.expm1(log) - log) / 2 - y, 0, Math.log(4 * y + 4));
    }
}
