package dev.tailbound.status;

import dev.tailbound.bandit.assessment.Assessment;
import dev.tailbound.bandit.assessment.Draws;
import dev.tailbound.bandit.experiment.CallerView;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.traffic.Traffic;
import dev.tailbound.experiment.Experiment;
import dev.tailbound.state.ExperimentState;
import dev.tailbound.state.Served;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

record SegmentSummary(
        String segment,
        Mode mode,
        double tau,
        long decisions,
        long losses,
        long pending,
        long imported,
        @Nullable String recommendedArm,
        Served served,
        List<String> armsDown) {
    record Listing(List<SegmentSummary> segments) {}

    static SegmentSummary of(ExperimentState state, String name) {
        Experiment experiment = state.experiment();
        CallerView caller = state.learners().peek(name);
        Budget budget = caller.goal().budget(0);
        Traffic.Counts total = caller.traffic().total();
        Integer recommended = state.chooser(caller).recommended(caller.assess(Assessment.DRAWS, Draws.Inputs::draw));
        return new SegmentSummary(
                name,
                Mode.of(caller),
                budget.tau(),
                total.decisions(),
                total.losses(),
                total.pending(),
                total.imported(),
                recommended == null ? null : experiment.armName(recommended),
                Served.of(caller.own(), budget),
                Arrays.stream(experiment.activeArms())
                        .filter(arm -> !caller.health().works(arm))
                        .mapToObj(experiment::armName)
                        .toList());
    }
}
