package dev.tailbound.bandit.evidence;

/** The terms of the G-test, which compares counts. Their sum over a table is a log-likelihood ratio. */
public final class GTest {
    private GTest() {}

    public static double ofCount(double seen, double expected) {
        return seen > 0 && expected > 0 ? seen * Math.log(seen / expected) : 0;
    }

    /** The terms of the hits and of the other values, where this share of hits was expected. */
    public static double ofShare(double hits, double values, double share) {
        return ofCount(hits, values * share) + ofCount(values - hits, values * (1 - share));
    }
}
