package dev.tailbound.state;

import dev.tailbound.commit.Turn;
import dev.tailbound.experiment.Experiment;
import dev.tailbound.platform.database.BulkWrite;
import dev.tailbound.platform.database.Columns;
import dev.tailbound.platform.http.ExperimentKey;
import dev.tailbound.state.layout.EvidenceRow;
import dev.tailbound.state.layout.RowKey;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/** Replaces an experiment's learner without reading it, which no command can do. It works within the caller's transaction. */
@Component
public class LearnerReplacement {
    private static final String FORGET = """
            DELETE FROM evidence WHERE experiment_id = :id;
            DELETE FROM learner_part WHERE experiment_id = :id;
            DELETE FROM patch WHERE experiment_id = :id;
            UPDATE experiment
            SET served = :served::bigint[], lowest_losses = '{}', last_draw = NULL, evidence_half_life = NULL,
                patched_from = NULL, patches = 0, least_counted = 0, has_parts = false
            WHERE id = :id""";

    private final JdbcTemplate jdbc;
    private final StateStore store;

    LearnerReplacement(JdbcTemplate jdbc, StateStore store) {
        this.jdbc = jdbc;
        this.store = store;
    }

    /** Takes the experiment's lock, and returns its decisions so far, by arm. Arms that have had none may be left off the end. */
    public long[] lock(String key) {
        return CommitColumns.lockAndRead(key, jdbc)
                .orElseThrow(() -> ExperimentKey.notFound(key))
                .header()
                .served();
    }

    /** Needs the lock. The new learner starts with these decisions by arm, of which it knows only that they had losses. */
    public void replace(Experiment experiment, long[] forgotten, Consumer<ExperimentState> replay) {
        JdbcClient.create(jdbc)
                .sql(FORGET)
                .param("id", experiment.id())
                .param("served", Columns.arrayLiteral(Arrays.toString(forgotten)))
                .update();
        List<StoredRow> counts = new ArrayList<>();
        for (int arm = EvidenceRow.INCURRED; arm < forgotten.length; arm++) {
            long losses = arm == EvidenceRow.INCURRED ? LongStream.of(forgotten).sum() : forgotten[arm];
            counts.add(new StoredRow(
                    experiment.id(),
                    new RowKey(null, arm),
                    EvidenceRow.ofForgotten(losses).toBytes()));
        }
        BulkWrite blank = new BulkWrite();
        EvidenceTable.write(counts, blank);
        blank.run(jdbc);

        Snapshot start = store.read(experiment.key());
        replay.accept(start.state());
        BulkWrite replayed = new BulkWrite();
        store.write(List.of(Turn.outOfOrder(experiment.id(), start.stamp(), start.state())), replayed);
        replayed.run(jdbc);
    }
}
