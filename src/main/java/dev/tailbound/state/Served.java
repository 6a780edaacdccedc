package dev.tailbound.state;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.evidence.Evidence;
import dev.tailbound.bandit.evidence.Percentiles;
import dev.tailbound.bandit.evidence.Summary;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.Profile;
import dev.tailbound.bandit.traffic.Failures;
import dev.tailbound.bandit.traffic.RecentLosses;
import dev.tailbound.bandit.traffic.Traffic;
import org.jspecify.annotations.Nullable;

/** The figures of all losses that callers have met, and of the recent ones. */
public record Served(@Nullable Double mean, @Nullable Double risk, Recent recent) {
    public record Recent(
            int losses,
            @Nullable Double mean,
            @Nullable Double risk,
            @Nullable Double failureRate,
            Percentiles percentiles) {
        static Recent of(RecentLosses recent, Failures failures, Budget budget) {
            Profile profile = recent.profile(budget);
            Summary losses = recent.all();
            return new Recent(
                    recent.count(),
                    profile == null ? null : profile.mean(),
                    profile == null ? null : profile.risk(),
                    failures.shareOfServed(losses),
                    Percentiles.of(losses));
        }
    }

    public static Served of(Learner learner, Budget budget) {
        Traffic traffic = learner.traffic();
        Evidence incurred = traffic.incurred();
        Double risk = incurred.count() == 0 ? null : budget.riskOf(incurred.observed());
        Failures failures = Failures.ofAll(learner.notes(), learner.settings().arms());
        return new Served(incurred.mean(), risk, Recent.of(traffic.recent(0), failures, budget));
    }
}
