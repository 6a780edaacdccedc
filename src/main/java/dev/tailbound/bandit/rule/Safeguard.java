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
    OVER_LIMIT
}
