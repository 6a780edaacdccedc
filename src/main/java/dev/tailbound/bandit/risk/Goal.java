package dev.tailbound.bandit.risk;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What is sought: the lowest mean of one metric, while every budget holds. Metric 0 is the loss.
 *
 * @param budgets by metric, in the order in which they count; a metric that is only minimised has an infinite one
 * @param errorMetric the metric that is 1 for a failed call and 0 for any other; -1 if there is none
 */
public record Goal(List<Budget> budgets, int minimized, int errorMetric) {
    /** The paper's: the lowest mean loss, under one budget. */
    public static Goal of(Budget budget) {
        return new Goal(List.of(budget), 0, -1);
    }

    public int metrics() {
        return budgets.size();
    }

    public Budget budget(int metric) {
        return budgets.get(metric);
    }

    public boolean limits(int metric) {
        return budget(metric).tau() < Double.POSITIVE_INFINITY;
    }

    /** The same with another budget for the loss. */
    public Goal withTau(double tau) {
        List<Budget> changed = new ArrayList<>(budgets);
        changed.set(0, budget(0).withTau(tau));
        return new Goal(List.copyOf(changed), minimized, errorMetric);
    }

    public Goal map(UnaryOperator<Budget> change) {
        return new Goal(budgets.stream().map(change).toList(), minimized, errorMetric);
    }

    /** The tier of arms that meet every budget, and have the minimised metric. */
    public int topTier() {
        return 2 * metrics() + 1;
    }

    /** A metric that the arm lacks is null, and ranks below any value that it could have. The loss is never null. */
    public Rank rank(@Nullable Profile[] byMetric) {
        double meanLoss = requireNonNull(byMetric[0]).mean();
        for (int metric = 0; metric < metrics(); metric++) {
            Profile profile = byMetric[metric];
            if (profile == null && limits(metric)) {
                return new Rank(2 * metric, meanLoss, false);
            }
            if (profile != null && !budget(metric).allows(profile.risk())) {
                return new Rank(2 * metric + 1, budget(metric).score(profile.mean(), profile.risk()), false);
            }
        }
        Profile ofMinimized = byMetric[minimized];
        return ofMinimized == null
                ? new Rank(topTier() - 1, meanLoss, true)
                : new Rank(topTier(), ofMinimized.mean(), true);
    }
}
