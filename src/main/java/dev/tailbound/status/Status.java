package dev.tailbound.status;

import dev.tailbound.bandit.assessment.Assessment;
import dev.tailbound.bandit.assessment.Ties;
import dev.tailbound.bandit.experiment.CallerView;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.RiskMeasure;
import dev.tailbound.bandit.traffic.Traffic;
import dev.tailbound.experiment.Aim;
import dev.tailbound.experiment.Experiment;
import dev.tailbound.experiment.Policy;
import dev.tailbound.experiment.Setting;
import dev.tailbound.state.ExperimentState;
import dev.tailbound.state.RegretView;
import dev.tailbound.state.Served;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

record Status(
        String key,
        Policy policy,
        RiskMeasure riskMeasure,
        double alpha,
        double tau,
        long decisions,
        long losses,
        long pending,
        long timedOut,
        long cancelled,
        long imported,
        List<Attention> attention,
        Feasibility feasibility,
        @Nullable String recommendedArm,
        List<String> tiedWith,
        @Nullable String pinnedArm,
        RegretView regret,
        Served served,
        List<ArmStatus> arms,
        String minimize,
        List<Aim.Limit> budgets,
        @Nullable String unit,
        int segments,
        @Nullable String segment,
        @Nullable Mode mode,
        @Nullable LiftView lift,
        long recentDecisions) {
    public record Feasibility(
            @Nullable Boolean flag,
            @Nullable Double probability,
            boolean confident,
            @Nullable Boolean lastDraw) {}

    static Status of(Viewpoint view, DrawsCache draws) {
        ExperimentState state = view.state();
        CallerView caller = view.caller();
        Assessment assessment =
                caller.assess(Assessment.drawsFor(state.experiment().activeArms().length), draws);
        Experiment experiment = state.experiment();
        Budget budget = caller.goal().budget(0);
        double[] selection = state.chooser(caller).forecast(assessment);
        List<ArmStatus> arms = IntStream.range(0, selection.length)
                .mapToObj(arm -> ArmStatus.of(view, assessment, arm, selection[arm]))
                .toList();
        Traffic traffic = caller.traffic();
        Traffic.Counts total = traffic.total();
        Integer recommended = state.chooser(caller).recommended(assessment);
        IntStream ties = recommended == null ? IntStream.empty() : Ties.with(recommended, assessment.standings());
        return new Status(
                experiment.key(),
                experiment.settings().policy(),
                budget.measure(),
                budget.tail().alpha(),
                budget.tau(),
                total.decisions(),
                total.losses(),
                total.pending(),
                total.timedOut(),
                total.cancelled(),
                total.imported(),
                view.attention(),
                new Feasibility(
                        assessment.flag(), assessment.probability(), assessment.isConfident(), traffic.lastDraw()),
                recommended == null ? null : experiment.armName(recommended),
                ties.filter(arm -> !caller.health().givesNoAnswer(arm))
                        .mapToObj(experiment::armName)
                        .toList(),
                experiment.pinnedArmName(),
                RegretView.of(experiment, caller, assessment),
                Served.of(caller.own(), budget),
                arms,
                experiment.aim().minimize(),
                experiment.aim().budgets(),
                experiment.settings().get(Setting.UNIT),
                state.segments().count(),
                view.segment(),
                view.segment() == null ? null : Mode.of(caller),
                view.segment() == null ? LiftView.of(state) : null,
                view.recentDecisions());
    }
}
