package dev.tailbound.bandit.rule;

/** Why a decision got its arm. */
public enum Reason {
    WARM_UP,
    WITHIN_BUDGET,
    LEAST_RISK,
    STICKY,
    PINNED
}
