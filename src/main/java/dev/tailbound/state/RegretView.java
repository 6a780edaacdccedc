package dev.tailbound.state;

import dev.tailbound.bandit.assessment.Assessment;
import dev.tailbound.bandit.assessment.Instance;
import dev.tailbound.bandit.assessment.Regret;
import dev.tailbound.bandit.traffic.Traffic;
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

    public static RegretView of(Experiment experiment, Traffic traffic, Assessment assessment) {
        Instance truth = experiment.trueInstance(assessment.standings().goal().budget(0));
        Instance instance = truth != null ? truth : assessment.estimated();
        Regret regret = instance == null ? Regret.UNKNOWN : instance.regret(traffic.served());
        return new RegretView(
                truth != null ? Basis.TRUTH : Basis.ESTIMATED,
                regret.suboptimality(),
                regret.infeasibility(),
                regret.risk());
    }
}
