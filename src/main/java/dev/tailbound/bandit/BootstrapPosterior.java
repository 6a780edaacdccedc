package dev.tailbound.bandit;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The Bayesian bootstrap over an arm's summary: each centroid gets weight Gamma(count, 1). One more atom, of weight
 * Gamma(1, 1), sits at the low end of the experiment's losses and keeps exploration alive (Baudry et al.,
 * arXiv:2012.05754).
 */
final class BootstrapPosterior implements Posterior {
    private final double[] values;
    private final double[] shapes;
    private final double varianceWithinAtoms;

    BootstrapPosterior(Evidence evidence, double retained, double exploringAtom) {
        double[] means = evidence.summary().means();
        double[] weights = evidence.summary().weights();
        for (int i = 0; i < weights.length; i++) {
            weights[i] *= retained;
        }
        int found = Arrays.binarySearch(means, exploringAtom);
        int at = found >= 0 ? found : -found - 1;
        this.values = inserted(means, at, exploringAtom);
        this.shapes = inserted(weights, at, 1);
        double weight = retained * evidence.moments().weight();
        this.varianceWithinAtoms = Math.max(0, evidence.varianceWithinCentroids()) * weight / (weight + 1);
    }

    @Override
    public Distribution draw(Dice dice) {
        double[] weights = new double[shapes.length];
        for (int i = 0; i < shapes.length; i++) {
            weights[i] = shapes[i] < Summary.NEGLIGIBLE_WEIGHT ? 0 : dice.gamma(shapes[i]);
        }
        return new Discrete(values, weights, varianceWithinAtoms);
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
