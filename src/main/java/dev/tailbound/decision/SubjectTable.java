package dev.tailbound.decision;

import dev.tailbound.bandit.choice.Assignment;
import dev.tailbound.commit.Slice;
import dev.tailbound.commit.Table;
import dev.tailbound.commit.Turn;
import dev.tailbound.platform.database.BulkWrite;
import dev.tailbound.platform.database.Deletions;
import dev.tailbound.state.ExperimentState;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.support.DataAccessUtils;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;

/** The arm that each subject of a sticky experiment keeps. */
@Component
record SubjectTable(JdbcTemplate jdbc, Deletions deletions) implements Table<ExperimentState> {
    static final Slice.Name<String, Assignment> ARMS = new Slice.Name<>();

    private static final String FETCH = Slice.lookup("subject_arm", "subject", "text", "arm, stand_in");
    private static final String WRITE = """
            INSERT INTO subject_arm (experiment_id, subject, arm, stand_in)
            SELECT unnest(?::bigint[]), unnest(?::text[]), unnest(?::int[]), unnest(?::int[])
            ON CONFLICT (experiment_id, subject) DO UPDATE SET arm = excluded.arm, stand_in = excluded.stand_in""";

    @Override
    public void fetch(List<Turn<ExperimentState>> turns) {
        ARMS.fetch(turns, jdbc, FETCH, keys -> keys.texts(Slice.Wanted::key), (row, index) -> read(row));
    }

    @Override
    public void write(List<Turn<ExperimentState>> turns, BulkWrite write) {
        write.add(WRITE, ARMS.takeChanged(turns))
                .longs(Slice.Changed::experimentId)
                .texts(Slice.Changed::key)
                .ints(changed -> changed.row().arm())
                .nullableInts(changed -> changed.row().standIn());
    }

    @Override
    public void purge(long experimentId) {
        deletions.deleteAll("subject_arm", "experiment_id = ?", experimentId);
    }

    /** Outside a turn, within the caller's transaction. */
    @Nullable
    Assignment find(long experimentId, String subject) {
        return DataAccessUtils.singleResult(jdbc.query(
                FETCH, (row, index) -> read(row), new int[1], new long[] {experimentId}, new String[] {subject}));
    }

    private static Assignment read(ResultSet row) throws SQLException {
        return new Assignment(row.getInt("arm"), row.getObject("stand_in", Integer.class));
    }
}
