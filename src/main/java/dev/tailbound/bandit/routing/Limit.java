package dev.tailbound.bandit.routing;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** How much one arm may get, and must. Shares are of the decisions for which it is eligible. */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record Limit(
        @Nullable Integer maxInFlight,
        @Nullable Rate maxRate,
        @Nullable Double maxShare,
        @Nullable Double minShare) {
    public static final Limit NONE = new Limit(null, null, null, null);

    /** So many calls in any stretch of that length. */
    public record Rate(int calls, Duration per) {}

    public double mostShare() {
        return requireNonNullElse(maxShare, 1.0);
    }

    public double leastShare() {
        return requireNonNullElse(minShare, 0.0);
    }
}
