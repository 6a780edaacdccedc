package dev.tailbound.history;

import dev.tailbound.bandit.evidence.Summary;
import dev.tailbound.commit.Command;
import dev.tailbound.commit.Turn;
import dev.tailbound.experiment.ChangeLog;
import dev.tailbound.experiment.Experiment;
import dev.tailbound.platform.http.ProblemType;
import dev.tailbound.state.ExperimentState;
import java.util.Map;
import java.util.stream.IntStream;

/** Merges past losses into the posteriors. However many they were, this takes one short turn. */
record Import(Experiment readFor, History history, Imported reply, ChangeLog changes)
        implements Command<ExperimentState, Import.Imported> {
    /** {@code skipped} counts the rows that have no loss yet. */
    record Imported(long imported, long skipped) {}

    @Override
    public int size() {
        return history.size();
    }

    @Override
    public long work(ExperimentState state) {
        return (long) history.size() * Summary.MAX_CENTROIDS;
    }

    @Override
    public Imported apply(Turn<ExperimentState> turn) {
        if (!isStill(turn.state().experiment())) {
            throw ProblemType.EXPERIMENT_NOT_FOUND.because(
                    "The experiment was deleted during the upload. Send the history again for the new one.");
        }
        turn.state().segments().learn(history.all(), history.bySegment());
        if (reply.imported() > 0) {
            changes.recordInTransaction(
                    turn.state().experiment(), turn.state().rounds(), Map.of("imported", reply.imported()));
        }
        return reply;
    }

    /** After a failover, an id or an arm's position can have been given out again. */
    private boolean isStill(Experiment now) {
        int arms = readFor.arms().size();
        return now.id() == readFor.id()
                && now.createdAt().equals(readFor.createdAt())
                && now.arms().size() >= arms
                && IntStream.range(0, arms).allMatch(arm -> now.armName(arm).equals(readFor.armName(arm)));
    }
}
