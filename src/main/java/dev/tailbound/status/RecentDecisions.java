package dev.tailbound.status;

import dev.tailbound.log.DecisionRow;
import dev.tailbound.log.DecisionTable;
import dev.tailbound.state.ExperimentState;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An experiment's latest decisions in the log, or those among them of one segment. Reading needs the state's transaction. */
record RecentDecisions(
        DecisionTable log, ExperimentState state, @Nullable String segment) {
    /** Enough to give a share to within three points, and quick to read. */
    private static final int ROUNDS = 1000;

    Map<Integer, Long> countByArm() {
        return log.countByArm(state.experiment().id(), state.rounds() - ROUNDS, state.rounds(), segment);
    }

    List<DecisionRow> rows() {
        return log.after(state.experiment().id(), state.rounds() - ROUNDS, ROUNDS).stream()
                .filter(row -> segment == null || segment.equals(row.segment()))
                .toList();
    }
}
