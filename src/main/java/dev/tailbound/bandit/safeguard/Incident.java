package dev.tailbound.bandit.safeguard;

import dev.tailbound.bandit.risk.Profile;

/** A change in an arm's losses that alters the decision, noticed after this round. */
public record Incident(int arm, Direction direction, long round, Profile before, Profile after) {
    public enum Direction {
        WORSE,
        BETTER
    }
}
