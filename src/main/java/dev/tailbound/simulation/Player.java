package dev.tailbound.simulation;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.segment.CallerView;
import dev.tailbound.bandit.traffic.Call;
import org.jspecify.annotations.Nullable;

/** One policy in one run. Its learner keeps the evidence and the counts. */
interface Player {
    Learner learner();

    /** Serves the next round, at this time in milliseconds. */
    Call play(@Nullable String segment, long now);

    /** The paper's baselines and the balancer know nothing of segments. */
    default CallerView caller(@Nullable String segment) {
        return CallerView.of(learner());
    }

    default int incidents() {
        return learner().changes().incidents().size();
    }

    /** What the policy makes of the instance once the run is over. */
    Verdict verdict(@Nullable String segment);

    record Verdict(@Nullable Boolean flag, boolean confident) {}
}
