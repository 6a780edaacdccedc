package dev.tailbound.bandit.load;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * The ways in which values can grow with the load, around a capacity. Far above it, each grows in proportion to the load, because
 * an arm that is full gets no more work done. Loads are given by their {@link #step}.
 */
@SuppressWarnings("ImmutableEnumChecker") // The tables are never changed.
enum CurveShape {
    /** Every call slows the others, as on a GPU. */
    GRADUAL(1, fill -> 1 + fill),

    /** Calls wait only once the slots are taken. The corner is rounded, since a load says only roughly how many are. */
    QUEUE(1, fill -> Math.pow(1 + Math.pow(fill, 8), 1.0 / 8)),

    /** Calls beyond the capacity fail. That is rarer, and can cost a little or a lot. */
    SMALL_JUMP(0.1, jump(3)),
    JUMP(0.1, jump(16)),
    LARGE_JUMP(0.1, jump(1e6)),
    HUGE_JUMP(0.1, jump(1e12));

    static final int STEPS_PER_DOUBLING = 8;

    /** How likely the shape is before any call is seen, beside the others. */
    final double prior;

    /** By the steps of the load above the capacity, which is in the middle. They reach beyond any int. */
    private final double[] scores = new double[2 * 36 * STEPS_PER_DOUBLING];

    private final double[] logScores;

    CurveShape(double prior, DoubleUnaryOperator ofFill) {
        this.prior = prior;
        Arrays.setAll(
                scores,
                i -> LoadLevel.score(
                        ofFill.applyAsDouble(Math.pow(2, (i - scores.length / 2.0) / STEPS_PER_DOUBLING))));
        this.logScores = Arrays.stream(scores).map(Math::log).toArray();
    }

    private static DoubleUnaryOperator jump(double factor) {
        return fill -> fill < 1 ? 1 : factor * fill;
    }

    /** The load on a logarithmic scale, rounded down. */
    static int step(int load) {
        return (int) (STEPS_PER_DOUBLING * Math.log(Math.max(1, load)) / Math.log(2) + 1e-6);
    }

    boolean isJump() {
        return this != GRADUAL && this != QUEUE;
    }

    /** The score at that load, over the score of an idle arm. */
    double score(int step, int capacityStep) {
        return scores[scores.length / 2 + step - capacityStep];
    }

    double logScore(int step, int capacityStep) {
        return logScores[scores.length / 2 + step - capacityStep];
    }
}
