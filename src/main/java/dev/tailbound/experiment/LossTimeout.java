package dev.tailbound.experiment;

import java.time.Duration;
import java.time.Instant;

/** A decision that has no loss after this long gets this one. */
public record LossTimeout(Duration after, double loss) {
    private static final Duration SHORTEST_GRACE = Duration.ofSeconds(2);
    private static final Duration LONGEST_GRACE = Duration.ofSeconds(15);

    /** Callers could not report while the service was away, so decisions from before its return get some more time. */
    public Instant deadline(Instant decidedAt, Instant resumedAt) {
        Instant usual = decidedAt.plus(after);
        Instant extended = resumedAt.plusMillis(
                Math.max(SHORTEST_GRACE.toMillis(), Math.min(LONGEST_GRACE.toMillis(), after.toMillis())));
        return decidedAt.isBefore(resumedAt) && extended.isAfter(usual) ? extended : usual;
    }
}
