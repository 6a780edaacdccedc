package dev.tailbound.decision;

import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonFormat;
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

        @JsonAlias("laterSafeguard") @JsonFormat(with = JsonFormat.Feature.READ_UNKNOWN_ENUM_VALUES_AS_NULL) @Nullable
        Safeguard safeguard,

        @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable List<String> fallbacks) {

    private record WithLaterSafeguard(
            String id,
            long round,
            String arm,
            Reason reason,
            Safeguard laterSafeguard,
            @Nullable List<String> fallbacks) {}

    /** An older replica may be the one that has to repeat this reply. */
    Object storedForm() {
        return safeguard != null && safeguard.isHiddenFromOlderReleases()
                ? new WithLaterSafeguard(id, round, arm, reason, safeguard, fallbacks)
                : this;
    }
}
