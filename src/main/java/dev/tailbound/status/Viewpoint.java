package dev.tailbound.status;

import dev.tailbound.bandit.experiment.CallerView;
import dev.tailbound.state.ExperimentState;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An experiment as one segment or all callers meet it, with everything read that needs the database. */
record Viewpoint(
        ExperimentState state,
        @Nullable String segment,
        CallerView caller,
        List<Attention> attention,
        Map<Integer, Long> recentByArm) {

    long recentDecisions() {
        return recentByArm.values().stream().mapToLong(Long::longValue).sum();
    }

    @Nullable
    Double recentShare(int arm) {
        return recentByArm.isEmpty() ? null : (double) recentByArm.getOrDefault(arm, 0L) / recentDecisions();
    }
}
