package dev.tailbound.bandit.posterior;

import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.core.source64.XoRoShiRo128PlusPlus;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** A re-keyable source of every random number that the mathematics uses. Not thread-safe. */
public final class Dice {
    private static final double THIRD = 1.0 / 3;

    private final Generator generator = new Generator();
    private final ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(generator);
    private final ZigguratSampler.Exponential exponential = ZigguratSampler.Exponential.of(generator);

    public Dice() {
        key(0, 0);
    }

    /** Restarts the stream: the same pair always gives the same numbers, and other pairs unrelated ones. */
    public Dice key(long seed, long stream) {
        long first = mix(seed, stream);
        generator.restart(first, mix(first, seed) | 1);
        return this;
    }

    /** Derives a seed from a pair. */
    public static long mix(long seed, long stream) {
        return new SplitMix64(new SplitMix64(seed).nextLong() + stream).nextLong();
    }

    /** From 0 up to but not including 1. */
    double uniform() {
        return generator.nextDouble();
    }

    public double normal() {
        return normal.sample();
    }

    /** A draw from Gamma(shape, rate 1). */
    public double gamma(double shape) {
        if (shape > 1) {
            return gammaAboveOne(shape);
        }
        return shape == 1
                ? exponential.sample()
                : AhrensDieterMarsagliaTsangGammaSampler.of(generator, shape, 1).sample();
    }

    /**
     * The method of Marsaglia and Tsang (2000). It gives the very numbers of the library's sampler, which serves only one shape
     * and costs more to build than to use.
     */
    private double gammaAboveOne(double shape) {
        double shifted = shape - THIRD;
        double spread = THIRD / Math.sqrt(shifted);
        while (true) {
            double deviate = normal.sample();
            double root = 1 + spread * deviate;
            double cube = root * root * root;
            double square = deviate * deviate;
            if (cube > 0) {
                double chance = generator.nextDouble();
                if (chance < 1 - 0.0331 * square * square
                        || Math.log(chance) < square / 2 + shifted * (1 - cube + Math.log(cube))) {
                    return shifted * cube;
                }
            }
        }
    }

    /** A uniform whole number from 0 to {@code bound - 1}. */
    public int below(int bound) {
        return generator.nextInt(bound);
    }

    private static final class Generator extends XoRoShiRo128PlusPlus {
        Generator() {
            super(1, 1);
        }

        void restart(long first, long second) {
            state0 = first;
            state1 = second;
        }

        /** The inherited version keeps half of a long for the next call, which would outlive a restart. */
        @Override
        public int nextInt() {
            return (int) (nextLong() >>> Integer.SIZE);
        }
    }
}
