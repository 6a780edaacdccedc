package dev.tailbound.simulation;

import dev.tailbound.bandit.rule.Choice;
import org.jspecify.annotations.Nullable;

/** One policy in one run. */
interface Player {
    /** The reason says whether this round found the instance feasible. */
    Choice choose(long[] served, long round);

    /** What the policy makes of the instance once the run is over. */
    Verdict verdict(@Nullable Boolean lastDraw);

    record Verdict(@Nullable Boolean flag, boolean confident) {}
}
