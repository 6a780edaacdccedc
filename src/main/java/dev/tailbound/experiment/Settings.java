package dev.tailbound.experiment;

import static java.util.Objects.requireNonNullElse;

import org.jspecify.annotations.Nullable;

/** How an experiment learns and serves. The policy, the measure and {@code sticky} are fixed for life. */
public record Settings(
        Policy policy,
        Measure measure,
        @Nullable Double halfLife,
        @Nullable LossTimeout timeout,
        LossRange lossRange,
        boolean sticky,
        boolean stickyFailover,
        boolean safeguards) {
    public double halfLifeOrInfinity() {
        return requireNonNullElse(halfLife, Double.POSITIVE_INFINITY);
    }
}
