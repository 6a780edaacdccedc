package dev.tailbound.decision;

import dev.tailbound.platform.database.BulkWrite;
import dev.tailbound.platform.http.Json;
import java.util.List;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;

@Component
public class CheckpointTable implements TurnTable {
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
                String.class, state.experiment().id(), state.rounds, spacing(state, state.rounds));
    }

    @Override
    public void write(List<Turn> turns, BulkWrite write) {
        write.add(
                INSERT,
                Slice.changed(turns, turn -> turn.checkpoints),
                columns -> columns.longs(Slice.Changed::experimentId)
                        .longs(Slice.Changed::key)
                        .texts(point -> Json.MAPPER.writeValueAsString(point.row())));
        write.add(
                THIN,
                turns.stream()
                        .filter(CheckpointTable::widenedSpacing)
                        .map(Turn::state)
                        .toList(),
                columns -> columns.longs(state -> state.experiment().id())
                        .longs(state -> spacing(state, state.rounds))
                        .longs(state -> state.experiment().id()));
    }

    private static boolean widenedSpacing(Turn turn) {
        ExperimentState state = turn.state();
        return spacing(state, state.rounds)
                > spacing(state, state.rounds - turn.newDecisions.changedRows().size());
    }

    static long spacing(ExperimentState state, long rounds) {
        return Checkpoint.spacing(rounds, state.knowledge().arms());
    }
}
