package dev.tailbound.history;

import dev.tailbound.bandit.traffic.Outcome;
import dev.tailbound.commit.Command;
import dev.tailbound.commit.Turn;
import dev.tailbound.state.ExperimentState;
import java.util.List;

/** Takes in live losses in their order, all or none. Unlike an import, they can show a change. */
record Observe(List<Observation> observations) implements Command<ExperimentState, Observe.Observed> {
    record Observed(int imported) {}

    @Override
    public int size() {
        return observations.size();
    }

    @Override
    public long work(ExperimentState state) {
        return state.workOfCalls(size());
    }

    @Override
    public Observed apply(Turn<ExperimentState> turn) {
        int[] arms = observations.stream()
                .mapToInt(observation -> observation.checkedArm(turn.state().experiment()))
                .toArray();
        List<double[]> values = observations.stream()
                .map(observation -> observation.checkedValues(turn.state().experiment()))
                .toList();
        for (int i = 0; i < arms.length; i++) {
            turn.state()
                    .segments()
                    .use(observations.get(i).segment())
                    .observe(arms[i], Outcome.reported(values.get(i)));
        }
        return new Observed(arms.length);
    }
}
