package dev.tailbound.state;

import dev.tailbound.bandit.evidence.Evidence;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.Profile;
import dev.tailbound.bandit.traffic.RecentLosses;
import dev.tailbound.bandit.traffic.Traffic;
import org.jspecify.annotations.Nullable;

/** All losses actually incurred, and the latest of them. */
public record Served(@Nullable Double mean, @Nullable Double risk, Recent recent) {
    public record Recent(
            int losses, @Nullable Double mean, @Nullable Double risk) {
        public static Recent of(RecentLosses recent, Budget budget) {
            Profile profile = recent.profile(budget);
            return profile == null
                    ? new Recent(0, null, null)
                    : new Recent(recent.count(), profile.mean(), profile.risk());
        }
    }

    public static Served of(Traffic traffic, Budget budget) {
        Evidence incurred = traffic.incurred();
        return new Served(
                incurred.mean(),
                incurred.count() == 0 ? null : budget.riskOf(incurred.observed()),
                Recent.of(traffic.recent(0), budget));
    }
}
