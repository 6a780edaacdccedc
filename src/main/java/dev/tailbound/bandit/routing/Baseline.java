package dev.tailbound.bandit.routing;

import dev.tailbound.bandit.posterior.Dice;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;

/** So large a share of the rounds goes by these positive weights, by arm. */
public record Baseline(double share, Map<Integer, Double> weights) {
    /** Apart from the streams of the draw and of the probes. */
    private static final long STREAM = 0x6261_7365_6c69_6e65L;

    /** A coin that nothing but the seed and the round decides, so that both sides meet the same calls. */
    public boolean takes(long seed, long round) {
        return uniform(seed, 2 * round) < share;
    }

    public double weightOf(int[] arms) {
        return Arrays.stream(arms).mapToDouble(this::weightOf).sum();
    }

    public double weightOf(int arm) {
        return weights.getOrDefault(arm, 0.0);
    }

    public int heaviest(int[] arms) {
        return Arrays.stream(arms)
                .boxed()
                .max(Comparator.comparingDouble(arm -> weightOf((int) arm)))
                .orElseThrow();
    }

    /** One of these arms must have a weight. */
    public int pick(int[] arms, long seed, long round) {
        double left = uniform(seed, 2 * round + 1) * weightOf(arms);
        int picked = -1;
        for (int i = 0; i < arms.length && left >= 0; i++) {
            picked = weightOf(arms[i]) > 0 ? arms[i] : picked;
            left -= weightOf(arms[i]);
        }
        return picked;
    }

    private static double uniform(long seed, long position) {
        return (Dice.mix(Dice.mix(seed, STREAM), position) >>> 11) * 0x1p-53;
    }
}
