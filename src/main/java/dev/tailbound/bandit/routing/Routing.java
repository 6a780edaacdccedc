package dev.tailbound.bandit.routing;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The limits are by arm. */
public record Routing(Map<Integer, Limit> limits, @Nullable Baseline baseline) {
    public static final Routing FREE = new Routing(Map.of(), null);

    public Limit limitOf(int arm) {
        return limits.getOrDefault(arm, Limit.NONE);
    }
}
