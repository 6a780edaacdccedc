package dev.tailbound.bandit;

import java.util.Arrays;

/** Textbook statistics on whole samples, written apart from the code under test. */
public final class Exact {
    private Exact() {}

    public static double mean(double[] losses) {
        return Arrays.stream(losses).average().orElseThrow();
    }

    public static double sampleVariance(double[] losses) {
        double mean = mean(losses);
        return Arrays.stream(losses).map(loss -> (loss - mean) * (loss - mean)).sum() / (losses.length - 1);
    }

    /** The mean of the worst share of the losses, the last of them counted in part. */
    public static double cvar(double[] losses, double alpha) {
        double[] sorted = losses.clone();
        Arrays.sort(sorted);
        double tail = (1 - alpha) * sorted.length;
        double sum = 0;
        for (int rank = 0; rank < tail; rank++) {
            sum += Math.min(1, tail - rank) * sorted[sorted.length - 1 - rank];
        }
        return sum / tail;
    }
}
