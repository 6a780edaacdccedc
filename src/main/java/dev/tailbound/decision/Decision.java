package dev.tailbound.decision;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.tailbound.bandit.rule.Reason;
import dev.tailbound.bandit.rule.Safeguard;
import java.util.List;
import org.jspecify.annotations.Nullable;

public record Decision(
        String id,
        long round,
        String arm,
        Reason reason,
        @Nullable Safeguard safeguard,
        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable List<String> fallbacks) {}
