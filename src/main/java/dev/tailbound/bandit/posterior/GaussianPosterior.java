package dev.tailbound.bandit.posterior;

import dev.tailbound.bandit.evidence.Moments;
import dev.tailbound.bandit.evidence.Summary;
import dev.tailbound.bandit.risk.Distribution;
import dev.tailbound.bandit.risk.Gaussian;

/** A Gaussian of unknown mean and precision: the precision is Gamma(shape, rate), and the mean is normal. */
record GaussianPosterior(double mean, double count, double shape, double rate, MeanSpread spread) implements Posterior {
    /** The standard deviation of the drawn mean, for T losses. */
    enum MeanSpread {
        /** {@code sigma / sqrt(T)}: the conjugate posterior, which does not depend on the unit. */
        SCALED,
        /** {@code 1 / sqrt(T)}: Algorithm 2 as printed. */
        UNIT,
        /** {@code 1 / T}: what matches the paper's table of wrong flags. */
        NARROW
    }

    /** The paper starts from shape 1/2 and rate 1/2, which is a {@code priorSumSquares} of 1. */
    static GaussianPosterior of(Moments moments, double priorSumSquares, MeanSpread spread) {
        double count = Math.max(moments.weight(), Summary.NEGLIGIBLE_WEIGHT);
        return new GaussianPosterior(
                moments.mean(), count, (count + 1) / 2, (priorSumSquares + moments.sumSquares()) / 2, spread);
    }

    @Override
    public Distribution draw(Dice dice) {
        // Dividing the rate by a unit gamma gives the variance directly, and 0 rather than NaN for constant losses.
        double stdDev = Math.sqrt(rate / Math.max(dice.gamma(shape), 1e-50));
        double meanStdDev = switch (spread) {
            case SCALED -> stdDev / Math.sqrt(count);
            case UNIT -> 1 / Math.sqrt(count);
            case NARROW -> 1 / count;
        };
        return new Gaussian(mean + meanStdDev * dice.normal(), stdDev);
    }
}
