package dev.tailbound.bandit.safeguard;

import org.jspecify.annotations.Nullable;

/** Gives back what {@link Safeguards#toBytes} gave, or null where nothing was stored. */
public interface StoredWatches {
    StoredWatches NONE = (arm, metric) -> null;

    byte @Nullable [] of(int arm, int metric);
}
