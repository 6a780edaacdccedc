package dev.tailbound.history;

import dev.tailbound.bandit.evidence.Knowledge;
import dev.tailbound.bandit.evidence.Summary;
import dev.tailbound.commit.Command;
import dev.tailbound.commit.Turn;
import dev.tailbound.experiment.ChangeLog;
import dev.tailbound.platform.http.ProblemType;
import dev.tailbound.state.ExperimentState;
import java.util.List;
import java.util.Map;

/** Merges past losses into the posteriors. However many they were, this takes one short turn. */
record Import(long experimentId, Knowledge history, Imported reply, ChangeLog changes)
        implements Command<ExperimentState, Import.Imported> {
    /** {@code skipped} counts the rows that have no loss yet. */
    record Imported(long imported, long skipped) {}

    @Override
    public int size() {
        return history.arms();
    }

    @Override
    public long work(ExperimentState state) {
        return (long) history.arms() * Summary.MAX_CENTROIDS;
    }

    @Override
    public Imported apply(Turn<ExperimentState> turn) {
        if (turn.state().experiment().id() != experimentId) {
            throw ProblemType.EXPERIMENT_NOT_FOUND.because(
                    "The experiment was deleted during the upload. Send the history again for the new one.");
        }
        turn.state().learner().learn(List.of(history));
        if (reply.imported() > 0) {
            changes.recordInTransaction(
                    turn.state().experiment(), turn.state().rounds(), Map.of("imported", reply.imported()));
        }
        return reply;
    }
}
