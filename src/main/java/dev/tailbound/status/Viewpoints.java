package dev.tailbound.status;

import dev.tailbound.bandit.experiment.CallerView;
import dev.tailbound.log.DecisionTable;
import dev.tailbound.state.ExperimentState;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;

/** Reads what a status needs beside the state. Each method needs the transaction that the state came from. */
@Component
record Viewpoints(JdbcTemplate jdbc, DecisionTable log) {
    /** Only the latest are looked at, so that the cost does not grow with the segments. */
    private static final String SEGMENTS_WITH_OUTAGES = """
            SELECT DISTINCT segment FROM (
                SELECT segment, direction FROM incident WHERE experiment_id = ? ORDER BY sequence DESC LIMIT 50) latest
            WHERE segment IS NOT NULL AND direction = 'worse'""";

    Viewpoint of(ExperimentState state, @Nullable String segment) {
        CallerView caller = state.learners().peek(segment);
        RecentDecisions recent = new RecentDecisions(log, state, segment);
        List<String> others = segment == null ? segmentsWithOutages(state) : List.of();
        return new Viewpoint(state, segment, caller, Checkup.of(state, caller, others, recent), recent.countByArm());
    }

    /** That of all callers. */
    List<Attention> attention(ExperimentState state) {
        return Checkup.of(
                state, state.learners().everyone(), segmentsWithOutages(state), new RecentDecisions(log, state, null));
    }

    private List<String> segmentsWithOutages(ExperimentState state) {
        if (state.segments().count() == 0) {
            return List.of();
        }
        return jdbc
                .query(
                        SEGMENTS_WITH_OUTAGES,
                        (row, index) -> row.getString(1),
                        state.experiment().id())
                .stream()
                .sorted()
                .toList();
    }
}
