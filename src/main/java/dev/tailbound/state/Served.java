package dev.tailbound.state;

import dev.tailbound.bandit.evidence.Evidence;
import org.jspecify.annotations.Nullable;

/** All losses actually incurred. */
public record Served(@Nullable Double mean, @Nullable Double risk) {
    public static Served of(ExperimentState state) {
        Evidence incurred = state.learner().traffic().incurred();
        return incurred.count() == 0
                ? new Served(null, null)
                : new Served(
                        incurred.moments().mean(), state.experiment().budget().riskOf(incurred.observed()));
    }
}
