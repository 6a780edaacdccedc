package dev.tailbound.client;

import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** How one call ended. */
public record Report(
        String arm,
        Outcome outcome,
        @Nullable String segment,
        @Nullable Double loss,
        Map<String, Double> metrics,
        @Nullable Duration retryAfter) {
    public enum Outcome {
        SUCCEEDED,
        FAILED,
        ABANDONED,
        CANCELLED
    }
}
