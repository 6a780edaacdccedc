package dev.tailbound.experiment;

import dev.tailbound.bandit.risk.Gaussian;
import org.jspecify.annotations.Nullable;

/**
 * One option of an experiment.
 *
 * @param listedAt its place in the active list; null once retired
 * @param truth its real distribution, in a trial
 */
public record Arm(
        String name, @Nullable Integer listedAt, @Nullable Gaussian truth) {
    public static final int MAX_ACTIVE = 1000;
    public static final int MAX_NAME_LENGTH = 128;

    public boolean isActive() {
        return listedAt != null;
    }
}
