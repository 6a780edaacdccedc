package dev.tailbound.bandit.choice;

import dev.tailbound.bandit.routing.Routing;
import org.jspecify.annotations.Nullable;

/**
 * What narrows one caller's choice.
 *
 * @param eligible active arms, ascending, with the pinned one among them
 * @param assignment what a sticky subject has had so far; null for any other caller
 * @param now in milliseconds, by a clock that every replica shares
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
public record Request(
        int[] eligible,
        @Nullable Integer pinned,
        @Nullable Assignment assignment,
        boolean failsOver,
        Routing routing,
        long now) {
    /** A request that nothing but these arms narrows. It is made after every retryAfter has passed. */
    public static Request among(int[] arms) {
        return new Request(arms, null, null, false, Routing.FREE, Long.MAX_VALUE);
    }
}
