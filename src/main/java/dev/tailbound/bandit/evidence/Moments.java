package dev.tailbound.bandit.evidence;

import org.jspecify.annotations.Nullable;

/**
 * The mean and spread of weighted losses. Until something is forgotten, {@code weight} and {@code squaredWeight} both
 * equal {@code count}.
 *
 * @param squaredWeight the sum of the squared weights, which an unbiased variance needs
 * @param sumSquares the weighted sum of squared deviations from the mean
 */
public record Moments(long count, double weight, double squaredWeight, double mean, double sumSquares) {
    public static final Moments NONE = new Moments(0, 0, 0, 0, 0);

    /** Algorithm 1 of the paper. */
    public Moments plus(double loss) {
        return plus(new Moments(1, 1, 1, loss, 0));
    }

    /** The pairwise update of Chan, Golub and LeVeque. */
    public Moments plus(Moments other) {
        if (other.weight > weight) {
            // Stepping from the heavier side keeps the mean exact when the lighter one has faded to nothing.
            return other.plus(this);
        }
        double total = weight + other.weight;
        double share = total > 0 ? other.weight / total : 0;
        double step = other.mean - mean;
        return new Moments(
                count + other.count,
                total,
                squaredWeight + other.squaredWeight,
                mean + step * share,
                sumSquares + other.sumSquares + step * step * weight * share);
    }

    public Moments discounted(double factor) {
        return factor == 1
                ? this
                : new Moments(count, weight * factor, squaredWeight * factor * factor, mean, sumSquares * factor);
    }

    /** {@code count - 1} until something is forgotten. */
    double degreesOfFreedom() {
        return weight > 0 ? Math.max(0, weight - squaredWeight / weight) : 0;
    }

    /** The sample standard deviation; unknown until the weight is spread over more than one loss. */
    public @Nullable Double stdDev() {
        double freedom = degreesOfFreedom();
        return freedom > 1e-9 * weight ? Math.sqrt(sumSquares / freedom) : null;
    }

    /**
     * By how many standard errors this mean lies above the other. Both are given the wider spread, so that neither a few
     * values that happen to agree nor one huge value can make it large.
     */
    public double standardErrorsAbove(Moments other) {
        double variance = Math.max(sumSquares / weight, other.sumSquares / other.weight);
        double errors = (mean - other.mean) / Math.sqrt(variance / weight + variance / other.weight);
        return Double.isNaN(errors) ? 0 : errors;
    }
}
