package dev.tailbound.experiment;

import static java.util.Objects.requireNonNullElse;

import org.jspecify.annotations.Nullable;

/** What an experiment fixes for life. */
public record Settings(
        Policy policy,
        Measure measure,
        @Nullable Double halfLife,
        @Nullable LossTimeout timeout,
        LossRange lossRange,
        boolean sticky) {
    public double halfLifeOrInfinity() {
        return requireNonNullElse(halfLife, Double.POSITIVE_INFINITY);
    }
}
