package dev.tailbound.bandit.safeguard;

import dev.tailbound.bandit.risk.Profile;

/**
 * A change in one metric of an arm that alters the decision or the arm's health, noticed after this round.
 *
 * @param isCleared whether it only ends an outage, although no recovery was seen
 */
public record Incident(
        int arm, int metric, Direction direction, boolean isCleared, long round, Profile before, Profile after) {
    public enum Direction {
        WORSE,
        BETTER
    }
}
