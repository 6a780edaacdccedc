package dev.tailbound.bandit.rule;

import org.jspecify.annotations.Nullable;

public record Choice(int arm, Reason reason, @Nullable Safeguard safeguard) {
    public Choice(int arm, Reason reason) {
        this(arm, reason, null);
    }

    public static Choice probe(int arm) {
        return new Choice(arm, Reason.WARM_UP, Safeguard.PROBE);
    }

    /** For an arm that was not drawn. The reason says how it stands. */
    public static Choice forced(int arm, Standings standings, Safeguard cause) {
        Reason byBudget = standings.isWithinBudget(arm) ? Reason.WITHIN_BUDGET : Reason.LEAST_RISK;
        return new Choice(arm, standings.isWarm(arm) ? byBudget : Reason.WARM_UP, cause);
    }

    public Choice because(Safeguard cause) {
        return new Choice(arm, reason, cause);
    }
}
