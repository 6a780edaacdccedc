package dev.tailbound.bandit.posterior;

import dev.tailbound.bandit.evidence.Summary;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.sampling.ArraySampler;
import org.apache.commons.statistics.distribution.ContinuousDistribution;
import org.apache.commons.statistics.distribution.ExponentialDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * Gamma weights for a status, at a fraction of the cost of exact ones: the Wilson-Hilferty cube of normal numbers, read
 * from a fixed table at a random place. A sum over hundreds of losses cannot tell the difference. Decisions never use it.
 */
final class RoughGammas {
    /** From this shape on, the cube's mean and variance are within 1% of the Gamma's. */
    private static final double LEAST_SHAPE = 2;

    /** A power of two, so that any odd step visits every entry. */
    private static final int TABLE = 1 << 14;

    private static final double[] NORMALS = table(NormalDistribution.of(0, 1));
    private static final double[] EXPONENTIALS = table(ExponentialDistribution.of(1));

    private final double[] shapes;
    private final double[] centres;
    private final double[] spreads;

    RoughGammas(double[] shapes) {
        this.shapes = shapes;
        this.centres = Arrays.stream(shapes)
                .map(shape -> Math.cbrt(shape) * (1 - 1 / (9 * shape)))
                .toArray();
        this.spreads = Arrays.stream(shapes)
                .map(shape -> Math.cbrt(shape) / Math.sqrt(9 * shape))
                .toArray();
    }

    double[] draw(Dice dice) {
        double[] weights = new double[shapes.length];
        int start = dice.below(TABLE);
        int step = 1 + 2 * dice.below(TABLE / 2);
        for (int i = 0; i < weights.length; i++) {
            int at = (start + i * step) & (TABLE - 1);
            if (shapes[i] >= LEAST_SHAPE) {
                double root = Math.max(0, centres[i] + spreads[i] * NORMALS[at]);
                weights[i] = root * root * root;
            } else if (shapes[i] >= Summary.NEGLIGIBLE_WEIGHT) {
                weights[i] = shapes[i] == 1 ? EXPONENTIALS[at] : dice.gamma(shapes[i]);
            }
        }
        return weights;
    }

    /** Evenly spaced quantiles, shuffled, so that the table has no sampling error of its own. */
    private static double[] table(ContinuousDistribution source) {
        double[] quantiles = IntStream.range(0, TABLE)
                .mapToDouble(rank -> source.inverseCumulativeProbability((rank + 0.5) / TABLE))
                .toArray();
        return ArraySampler.shuffle(new SplitMix64(0L), quantiles);
    }
}
