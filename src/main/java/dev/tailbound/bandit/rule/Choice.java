package dev.tailbound.bandit.rule;

import org.jspecify.annotations.Nullable;

public record Choice(int arm, Reason reason, @Nullable Safeguard safeguard) {
    public Choice(int arm, Reason reason) {
        this(arm, reason, null);
    }
}
