package dev.tailbound.experiment;

import java.time.Duration;

/** A decision that has no loss after this long gets this one. */
public record LossTimeout(Duration after, double loss) {
    private static final Duration SHORTEST_GRACE = Duration.ofSeconds(2);
    private static final Duration LONGEST_GRACE = Duration.ofSeconds(15);

    /** Callers could not report while the service was away, so they get this much time after its return. */
    public Duration grace() {
        return Duration.ofMillis(
                Math.max(SHORTEST_GRACE.toMillis(), Math.min(LONGEST_GRACE.toMillis(), after.toMillis())));
    }
}
