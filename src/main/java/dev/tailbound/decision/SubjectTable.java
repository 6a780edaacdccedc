package dev.tailbound.decision;

import dev.tailbound.commit.Slice;
import dev.tailbound.commit.Table;
import dev.tailbound.commit.Turn;
import dev.tailbound.platform.database.BulkWrite;
import dev.tailbound.platform.database.Deletions;
import dev.tailbound.state.ExperimentState;
import java.util.List;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;

/** The arm that each subject of a sticky experiment keeps. */
@Component
class SubjectTable implements Table<ExperimentState> {
    static final Slice.Name<String, Integer> ARMS = new Slice.Name<>();

    private static final String FETCH = Slice.lookup("subject_arm", "subject", "text", "arm");
    private static final String WRITE = """
            INSERT INTO subject_arm (experiment_id, subject, arm)
            SELECT unnest(?::bigint[]), unnest(?::text[]), unnest(?::int[])
            ON CONFLICT (experiment_id, subject) DO UPDATE SET arm = excluded.arm""";

    private final JdbcTemplate jdbc;
    private final Deletions deletions;

    SubjectTable(JdbcTemplate jdbc, Deletions deletions) {
        this.jdbc = jdbc;
        this.deletions = deletions;
    }

    @Override
    public void fetch(List<Turn<ExperimentState>> turns) {
        ARMS.fetch(turns, jdbc, FETCH, keys -> keys.texts(Slice.Wanted::key), (row, index) -> row.getInt("arm"));
    }

    @Override
    public void write(List<Turn<ExperimentState>> turns, BulkWrite write) {
        write.add(
                WRITE,
                ARMS.takeChanged(turns),
                columns -> columns.longs(Slice.Changed::experimentId)
                        .texts(Slice.Changed::key)
                        .ints(Slice.Changed::row));
    }

    @Override
    public void purge(long experimentId) {
        deletions.deleteAll("subject_arm", "experiment_id = ?", experimentId);
    }
}
