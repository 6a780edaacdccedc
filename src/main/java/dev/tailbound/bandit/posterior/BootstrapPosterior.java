package dev.tailbound.bandit.posterior;

import dev.tailbound.bandit.evidence.Evidence;
import dev.tailbound.bandit.evidence.Summary;
import dev.tailbound.bandit.risk.Discrete;
import dev.tailbound.bandit.risk.Distribution;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The Bayesian bootstrap over an arm's summary: each centroid gets weight Gamma(count, 1). One more atom, of weight
 * Gamma(1, 1), sits at the low end of the experiment's losses and keeps exploration alive (Baudry et al.,
 * arXiv:2012.05754).
 */
final class BootstrapPosterior implements Posterior {
    /** A long shot costs about two plain draws, so it pays only when it is seldom taken. */
    private static final double LONG_SHOT_CHANCE = 0.4;

    private final double[] values;
    private final double[] shapes;
    private final double varianceWithinAtoms;
    private final double totalShape;
    private final double centre;
    private final double spread;

    /** The summary is the evidence's own, or one that stands for it. */
    BootstrapPosterior(Evidence evidence, Summary summary, double retained, double exploringAtom) {
        double[] means = summary.means();
        double[] weights = summary.weights();
        for (int i = 0; i < weights.length; i++) {
            weights[i] *= retained;
        }
        int found = Arrays.binarySearch(means, exploringAtom);
        int at = found >= 0 ? found : -found - 1;
        this.values = inserted(means, at, exploringAtom);
        this.shapes = inserted(weights, at, 1);
        double weight = retained * evidence.weight();
        this.varianceWithinAtoms = Math.max(0, evidence.varianceWithinCentroids()) * weight / (weight + 1);
        Discrete expected = new Discrete(values, shapes, 0);
        this.totalShape = expected.totalWeight();
        this.centre = expected.mean();
        this.spread = Math.sqrt(expected.variance());
    }

    @Override
    public Distribution draw(Dice dice) {
        return new Discrete(values, gammas(dice), varianceWithinAtoms);
    }

    /** Most arms lose most rounds, and this lets them lose for the price of one random number. It is exact rejection
     * sampling. The mean is at most the ceiling when {@code S = sum(weight * (value - ceiling))} is at most 0, and
     * Bernstein's inequality bounds the chance of that. Only with that chance are the weights drawn at all.
     */
    @Override
    public @Nullable Distribution drawUnlessMeanAbove(double ceiling, Dice dice) {
        double gap = centre - ceiling;
        if (!(gap > 0)) {
            return draw(dice);
        }
        double width = 1 + Math.pow(spread / gap, 2) + Math.max(0, ceiling - values[0]) / gap;
        double logChance = -totalShape / (2 * width);
        double chance = Math.exp(logChance);
        if (chance > LONG_SHOT_CHANCE) {
            return draw(dice);
        }
        return dice.uniform() < chance ? longShot(ceiling, gap * width, logChance, dice) : null;
    }

    /**
     * Tilts the weights' density by {@code exp(-S / scale)}, which leaves them Gamma and favours low means. Keeping the
     * draw in proportion to its likelihood ratio undoes the tilt.
     */
    private @Nullable Distribution longShot(double ceiling, double scale, double logChance, Dice dice) {
        double[] weights = gammas(dice);
        double scaledSum = 0;
        double logNormaliser = 0;
        for (int i = 0; i < weights.length; i++) {
            double tilt = (values[i] - ceiling) / scale;
            weights[i] /= 1 + tilt;
            scaledSum += weights[i] * tilt;
            logNormaliser -= shapes[i] * Math.log(1 + tilt);
        }
        return scaledSum <= 0 && dice.uniform() < Math.exp(scaledSum + logNormaliser - logChance)
                ? new Discrete(values, weights, varianceWithinAtoms)
                : null;
    }

    private double[] gammas(Dice dice) {
        double[] weights = new double[shapes.length];
        for (int i = 0; i < shapes.length; i++) {
            weights[i] = shapes[i] < Summary.NEGLIGIBLE_WEIGHT ? 0 : dice.gamma(shapes[i]);
        }
        return weights;
    }

    private static double[] inserted(double[] array, int at, double value) {
        double[] longer = Arrays.copyOf(array, array.length + 1);
        System.arraycopy(array, at, longer, at + 1, array.length - at);
        longer[at] = value;
        return longer;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof BootstrapPosterior that
                && Arrays.equals(values, that.values)
                && Arrays.equals(shapes, that.shapes)
                && Double.compare(varianceWithinAtoms, that.varianceWithinAtoms) == 0;
    }

    @Override
    public int hashCode() {
        return 31 * Arrays.hashCode(values) + Arrays.hashCode(shapes);
    }
}
