package dev.tailbound.bandit.risk;

import org.apache.commons.statistics.distribution.NormalDistribution;

/** The worst {@code 1 - alpha} of a distribution. */
public record Tail(double alpha, double standardCvar) {
    private static final NormalDistribution STANDARD = NormalDistribution.of(0, 1);

    /** {@code standardCvar} is the CVaR of a standard normal: the paper's c*, equation (3). */
    public static Tail beyond(double alpha) {
        if (!(alpha >= 0 && alpha < 1)) {
            throw new IllegalArgumentException("alpha must be in [0, 1), not " + alpha);
        }
        return new Tail(alpha, STANDARD.density(STANDARD.inverseCumulativeProbability(alpha)) / (1 - alpha));
    }

    public double share() {
        return 1 - alpha;
    }
}
