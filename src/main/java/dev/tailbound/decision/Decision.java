package dev.tailbound.decision;

import dev.tailbound.bandit.rule.Reason;
import dev.tailbound.bandit.rule.Safeguard;
import org.jspecify.annotations.Nullable;

public record Decision(
        String id,
        long round,
        String arm,
        Reason reason,
        @Nullable Safeguard safeguard) {}
