package dev.tailbound.bandit.rule;

/** What overrode the draw. */
public enum Safeguard {
    PROBE,
    IN_FLIGHT,
    BUDGET,
    LOAD,
    LIMIT,
    MIN_SHARE,
    BASELINE,
    OVER_LIMIT,
    REST;

    /**
     * Whether it can appear by itself although an earlier release does not know it. Its name must then be stored where that
     * release does not look, or the replicas of that release could no longer read the decision.
     */
    public boolean isHiddenFromOlderReleases() {
        return this == LOAD || this == REST;
    }
}
