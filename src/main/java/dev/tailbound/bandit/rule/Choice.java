package dev.tailbound.bandit.rule;

import org.jspecify.annotations.Nullable;

public record Choice(int arm, Reason reason, @Nullable Safeguard safeguard) {
    public Choice(int arm, Reason reason) {
        this(arm, reason, null);
    }

    public static Choice probe(int arm) {
        return new Choice(arm, Reason.WARM_UP, Safeguard.PROBE);
    }

    public Choice because(Safeguard cause) {
        return new Choice(arm, reason, cause);
    }
}
