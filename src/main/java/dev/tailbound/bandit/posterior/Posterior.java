package dev.tailbound.bandit.posterior;

import dev.tailbound.bandit.risk.Distribution;
import org.jspecify.annotations.Nullable;

/** A belief about one arm's losses. Immutable, and equal to any other that holds the same belief. */
public interface Posterior {
    /** One plausible distribution of the arm's losses. */
    Distribution draw(Dice dice);

    /** The same as {@link #draw}, except that null may stand in for a draw whose mean is above the ceiling. */
    default @Nullable Distribution drawUnlessMeanAbove(double ceiling, Dice dice) {
        return draw(dice);
    }
}
