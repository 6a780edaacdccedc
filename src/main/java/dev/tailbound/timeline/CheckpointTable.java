package dev.tailbound.timeline;

import dev.tailbound.bandit.assessment.Assessment;
import dev.tailbound.bandit.assessment.Draws;
import dev.tailbound.commit.Slice;
import dev.tailbound.commit.Table;
import dev.tailbound.commit.Turn;
import dev.tailbound.platform.database.BulkWrite;
import dev.tailbound.platform.http.Json;
import dev.tailbound.state.ExperimentState;
import java.util.List;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;

@Component
public class CheckpointTable implements Table<ExperimentState> {
    /** By round. */
    private static final Slice.Name<Long, Checkpoint> POINTS = new Slice.Name<>();
    /** The spacings to which a turn has widened. */
    private static final Slice.Name<Long, Long> SPACINGS = new Slice.Name<>();

    private static final String INSERT = """
            INSERT INTO checkpoint (experiment_id, round, point)
            SELECT unnest(?::bigint[]), unnest(?::bigint[]), unnest(?::text[])""";
    private static final String THIN = """
            DELETE FROM checkpoint c USING (SELECT unnest(?::bigint[]), unnest(?::bigint[])) AS n(id, spacing)
            WHERE c.experiment_id = n.id AND c.round % n.spacing <> 0 AND c.experiment_id = ANY(?::bigint[])""";

    private final JdbcTemplate jdbc;

    CheckpointTable(JdbcTemplate jdbc) {
        this.jdbc = jdbc;
    }

    /** The stored points before the current round, as JSON. Needs the snapshot that the state came from. */
    public List<String> before(ExperimentState state) {
        return jdbc.queryForList(
                "SELECT point FROM checkpoint WHERE experiment_id = ? AND round < ? AND round % ? = 0 ORDER BY round",
                String.class, state.experiment().id(), state.rounds(), spacing(state, state.rounds()));
    }

    /** Takes a checkpoint if one is due at the round that was just served. */
    public static void afterRound(Turn<ExperimentState> turn) {
        ExperimentState state = turn.state();
        long round = state.rounds();
        long spacing = spacing(state, round);
        if (round % spacing == 0) {
            Assessment assessment = state.learners().everyone().assess(Checkpoint.DRAWS, Draws.Inputs::draw);
            Double probability = assessment.probability(state.feasibility());
            turn.rows(POINTS).put(round, Checkpoint.of(state, assessment, probability, turn.now()));
        }
        if (spacing > spacing(state, round - 1)) {
            turn.rows(SPACINGS).put(spacing, spacing);
        }
    }

    @Override
    public void write(List<Turn<ExperimentState>> turns, BulkWrite write) {
        write.add(INSERT, POINTS.takeChanged(turns))
                .longs(Slice.Changed::experimentId)
                .longs(Slice.Changed::key)
                .texts(point -> Json.MAPPER.writeValueAsString(point.row()));
        write.add(THIN, SPACINGS.takeChanged(turns))
                .longs(Slice.Changed::experimentId)
                .longs(Slice.Changed::row)
                .longs(Slice.Changed::experimentId);
    }

    private static long spacing(ExperimentState state, long rounds) {
        return Checkpoint.spacing(rounds, state.experiment().arms().size());
    }
}
