package dev.tailbound.bandit.posterior;

import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.core.source64.XoRoShiRo128PlusPlus;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.jspecify.annotations.Nullable;

/** A re-keyable source of every random number that the mathematics uses. Not thread-safe. */
public final class Dice {
    /** Whole shapes below this have a slot each. */
    private static final int SMALL_SHAPES = 1024;
    /** For all other shapes. A prime, because the low bits of a whole double are zeros. */
    private static final int SHARED_SLOTS = 1021;

    private final Generator generator = new Generator();
    private final ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(generator);
    // A bootstrap asks for the same shapes over and over, and a sampler costs more to build than to use.
    private final @Nullable ContinuousSampler[] gammas = new ContinuousSampler[SMALL_SHAPES + SHARED_SLOTS];
    private final double[] shapes = new double[gammas.length];

    public Dice() {
        gammas[1] = ZigguratSampler.Exponential.of(generator);
        shapes[1] = 1;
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
        int whole = (int) shape;
        int slot = whole == shape && whole < SMALL_SHAPES
                ? whole
                : SMALL_SHAPES + Math.floorMod(Double.hashCode(shape), SHARED_SLOTS);
        ContinuousSampler kept = gammas[slot];
        if (kept == null || shapes[slot] != shape) {
            kept = AhrensDieterMarsagliaTsangGammaSampler.of(generator, shape, 1);
            gammas[slot] = kept;
            shapes[slot] = shape;
        }
        return kept.sample();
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
