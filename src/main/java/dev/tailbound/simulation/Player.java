package dev.tailbound.simulation;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.traffic.Call;
import org.jspecify.annotations.Nullable;

/** One policy in one run. Its learner keeps the evidence and the counts. */
interface Player {
    Learner learner();

    /** Serves the next round. */
    Call play();

    /** What the policy makes of the instance once the run is over. */
    Verdict verdict();

    record Verdict(@Nullable Boolean flag, boolean confident) {}
}
