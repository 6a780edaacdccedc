package dev.tailbound.bandit.evidence;

import org.jspecify.annotations.Nullable;

/** Each is null until there are enough losses for one to lie above it. */
public record Percentiles(
        @Nullable Double p50,
        @Nullable Double p95,
        @Nullable Double p99) {
    public static Percentiles of(Summary losses) {
        return new Percentiles(at(0.5, losses), at(0.95, losses), at(0.99, losses));
    }

    /** The centroid that holds that rank. A line between two would invent losses between the usual ones and the failures. */
    private static @Nullable Double at(double rank, Summary losses) {
        double total = losses.weightAbove(Double.NEGATIVE_INFINITY);
        if (total * (1 - rank) < 1 - 1e-9) {
            return null;
        }
        int place = 0;
        for (double upTo = losses.weight(0);
                upTo < total * rank - 1e-9 && place < losses.size() - 1;
                upTo += losses.weight(place)) {
            place++;
        }
        return losses.mean(place);
    }
}
