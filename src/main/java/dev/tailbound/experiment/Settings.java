package dev.tailbound.experiment;

import static java.util.Objects.requireNonNullElse;

import dev.tailbound.platform.database.StoredFormat;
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
        boolean safeguards,
        Criteria criteria,
        Labels labels) {
    /** The least that a replica must know to serve it. */
    int format() {
        return !criteria.equals(Criteria.PLAIN)
                ? StoredFormat.METRICS
                : safeguards || stickyFailover ? StoredFormat.SAFEGUARDS : StoredFormat.FIRST;
    }

    public double halfLifeOrInfinity() {
        return requireNonNullElse(halfLife, Double.POSITIVE_INFINITY);
    }
}
