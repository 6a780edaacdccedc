package dev.tailbound.history;

import dev.tailbound.bandit.experiment.CallerView;
import dev.tailbound.bandit.experiment.Learners;
import dev.tailbound.bandit.outcome.Settler;
import dev.tailbound.bandit.traffic.Outcome;
import dev.tailbound.commit.Command;
import dev.tailbound.commit.Turn;
import dev.tailbound.experiment.Experiment;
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
        Experiment experiment = turn.state().experiment();
        Learners learners = turn.state().learners();
        boolean saysWhenItFails = learners.hasFailures()
                || observations.stream()
                        .anyMatch(each -> Boolean.TRUE.equals(each.reported().failed()));
        List<Outcome> outcomes = observations.stream()
                .map(each -> each.reported().outcome(experiment, each.segment(), saysWhenItFails))
                .toList();
        long now = turn.now().toEpochMilli();
        int taken = 0;
        for (int i = 0; i < arms.length; i++) {
            CallerView caller = learners.use(observations.get(i).segment());
            learners.quotas().noteCall(arms[i], experiment.routing(), now);
            taken += new Settler(caller, now).settle(caller.observed(arms[i]), outcomes.get(i)) ? 1 : 0;
        }
        return new Observed(taken);
    }
}
