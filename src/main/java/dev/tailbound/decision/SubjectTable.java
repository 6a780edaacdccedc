package dev.tailbound.decision;

import dev.tailbound.platform.database.BulkWrite;
import java.util.List;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;

/** The arm that each subject of a sticky experiment keeps. */
@Component
class SubjectTable implements TurnTable {
    private static final String FETCH = Slice.lookup("subject_arm", "subject", "text");
    private static final String WRITE = """
            INSERT INTO subject_arm (experiment_id, subject, arm)
            SELECT unnest(?::bigint[]), unnest(?::text[]), unnest(?::int[])
            ON CONFLICT (experiment_id, subject) DO UPDATE SET arm = excluded.arm""";

    private final JdbcTemplate jdbc;

    SubjectTable(JdbcTemplate jdbc) {
        this.jdbc = jdbc;
    }

    @Override
    public void fetch(List<Turn> turns) {
        Slice.fetch(
                jdbc,
                FETCH,
                Slice.wanted(turns, turn -> turn.subjects),
                keys -> keys.texts(Slice.Wanted::key),
                (row, index) -> row.getInt("arm"));
    }

    @Override
    public void write(List<Turn> turns, BulkWrite write) {
        write.add(
                WRITE,
                Slice.changed(turns, turn -> turn.subjects),
                columns -> columns.longs(Slice.Changed::experimentId)
                        .texts(Slice.Changed::key)
                        .ints(Slice.Changed::row));
    }
}
