package dev.tailbound.state;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.assessment.Assessment;
import dev.tailbound.bandit.assessment.ClosedRegret;
import dev.tailbound.bandit.assessment.Instance;
import dev.tailbound.bandit.assessment.Regret;
import dev.tailbound.bandit.experiment.CallerView;
import dev.tailbound.experiment.Experiment;
import org.jspecify.annotations.Nullable;

/** The three regrets as the API shows them. */
public record RegretView(
        Basis basis,
        @Nullable Double suboptimality,
        @Nullable Double infeasibility,
        @Nullable Double risk) {
    public enum Basis {
        ESTIMATED,
        TRUTH
    }

    public static RegretView of(Experiment experiment, CallerView caller, Assessment assessment) {
        Instance truth = experiment.trueInstance(assessment.standings().goal().budget(0));
        Regret regret =
                truth != null ? truth.regret(caller.traffic().served()) : estimate(caller, assessment.estimated());
        return new RegretView(
                truth != null ? Basis.TRUTH : Basis.ESTIMATED,
                regret.suboptimality(),
                regret.infeasibility(),
                regret.risk());
    }

    private static Regret estimate(CallerView caller, @Nullable Instance instance) {
        Learner decider = caller.decider();
        return instance == null
                ? Regret.UNKNOWN
                : ClosedRegret.total(decider.notes(), decider.traffic(), caller.traffic(), instance);
    }
}
