package dev.tailbound.history;

import dev.tailbound.commit.Command;
import dev.tailbound.commit.Turn;
import dev.tailbound.experiment.ChangeLog;
import dev.tailbound.experiment.Experiment;
import dev.tailbound.state.ExperimentState;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Forgets some arms' evidence. Their counts and the log stay. */
record Reset(List<String> arms, ChangeLog changes) implements Command<ExperimentState, Reset.Done> {
    record Done(List<String> arms) {}

    @Override
    public int size() {
        return arms.size();
    }

    @Override
    public long work(ExperimentState state) {
        return (long) arms.size() * state.experiment().arms().size();
    }

    @Override
    public Done apply(Turn<ExperimentState> turn) {
        Experiment experiment = turn.state().experiment();
        int[] positions = IntStream.range(0, arms.size())
                .map(index -> experiment.positionOf(arms.get(index), "arms", index))
                .toArray();
        Arrays.stream(positions).forEach(turn.state().learners()::reset);
        changes.recordInTransaction(experiment, turn.state().rounds(), Map.of("reset", arms));
        return new Done(arms);
    }
}
