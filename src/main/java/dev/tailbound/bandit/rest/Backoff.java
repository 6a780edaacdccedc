package dev.tailbound.bandit.rest;

/** Rests that grow, with one trial call between each two. They count in rounds, so they work at any rate of calls. */
final class Backoff {
    /** With this growth, an arm that is repaired waits at most half as long as it has been broken. */
    private static final double GROWTH = 1.5;

    /** An arm that stays broken then costs one call in this many. */
    private static final double LONGEST_REST = 500;

    private double rest;
    private long restsThrough;
    private long trials;

    /** The first rest follows this round. */
    static Backoff after(long round, int firstRest) {
        Backoff backoff = new Backoff();
        backoff.rest = firstRest;
        backoff.restsThrough = round + firstRest;
        return backoff;
    }

    boolean restsIn(long round) {
        return round <= restsThrough;
    }

    long trials() {
        return trials;
    }

    /** Returns whether the decision was a trial. One that a pin or the like forced during a rest is not. */
    boolean noteDecision(long round) {
        if (restsIn(round)) {
            return false;
        }
        trials++;
        rest = Math.min(LONGEST_REST, rest * GROWTH);
        restsThrough = round + (long) rest;
        return true;
    }
}
