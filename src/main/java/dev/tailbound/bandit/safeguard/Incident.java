package dev.tailbound.bandit.safeguard;

import dev.tailbound.bandit.risk.Profile;

/** A change in one metric of an arm that alters the decision, noticed after this round. */
public record Incident(int arm, int metric, Direction direction, long round, Profile before, Profile after) {
    public enum Direction {
        WORSE,
        BETTER
    }
}
