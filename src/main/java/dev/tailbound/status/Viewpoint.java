package dev.tailbound.status;

import dev.tailbound.bandit.experiment.CallerView;
import dev.tailbound.state.ExperimentState;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.JdbcTemplate;

/** An experiment as one segment or all callers meet it, with everything read that needs the database. */
record Viewpoint(ExperimentState state, @Nullable String segment, CallerView caller, List<Attention> attention) {
    /** Only the latest are looked at, so that the cost does not grow with the segments. */
    private static final String SEGMENTS_WITH_OUTAGES = """
            SELECT DISTINCT segment FROM (
                SELECT segment, direction FROM incident WHERE experiment_id = ? ORDER BY sequence DESC LIMIT 50) latest
            WHERE segment IS NOT NULL AND direction = 'worse'""";

    /** Needs the transaction that the state came from. */
    static Viewpoint of(ExperimentState state, @Nullable String segment, JdbcTemplate jdbc) {
        long id = state.experiment().id();
        boolean looksAtSegments = segment == null && state.segments().count() > 0;
        List<String> withOutages = new ArrayList<>(
                looksAtSegments ? jdbc.queryForList(SEGMENTS_WITH_OUTAGES, String.class, id) : List.of());
        Collections.sort(withOutages);
        CallerView caller = state.learners().peek(segment);
        return new Viewpoint(state, segment, caller, Checkup.of(state, caller, withOutages));
    }
}
