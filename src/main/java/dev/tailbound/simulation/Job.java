package dev.tailbound.simulation;

import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A simulation's place in its life. */
record Job(
        UUID id,
        String state,
        double progress,
        Instant createdAt,
        @Nullable String error) {}
