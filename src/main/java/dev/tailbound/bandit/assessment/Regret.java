package dev.tailbound.bandit.assessment;

import org.jspecify.annotations.Nullable;

/** Definition 3. A feasible instance defines the first two, and an infeasible one the third; the rest are null. */
public record Regret(
        @Nullable Double suboptimality,
        @Nullable Double infeasibility,
        @Nullable Double risk) {
    public static final Regret UNKNOWN = new Regret(null, null, null);

    /** Only the regrets that are defined are raised. */
    Regret plus(double moreSuboptimality, double moreInfeasibility, double moreRisk) {
        return new Regret(
                suboptimality == null ? null : suboptimality + moreSuboptimality,
                infeasibility == null ? null : infeasibility + moreInfeasibility,
                risk == null ? null : risk + moreRisk);
    }
}
