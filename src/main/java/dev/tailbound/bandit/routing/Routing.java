package dev.tailbound.bandit.routing;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The limits are by arm. */
public record Routing(Map<Integer, Limit> limits, @Nullable Baseline baseline) {
    public static final Routing FREE = new Routing(Map.of(), null);

    public Limit limitOf(int arm) {
        return limits.getOrDefault(arm, Limit.NONE);
    }

    /** Whether some limit lets one call take what another could have had. A share of 0 shuts every call out alike. */
    public boolean hasSharedLimit() {
        return limits.values().stream()
                .anyMatch(limit -> limit.mostShare() > 0
                        && (limit.mostShare() < 1
                                || limit.leastShare() > 0
                                || limit.maxInFlight() != null
                                || limit.maxRate() != null));
    }
}
