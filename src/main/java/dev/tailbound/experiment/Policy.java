package dev.tailbound.experiment;

import dev.tailbound.bandit.posterior.Model;
import dev.tailbound.bandit.risk.RiskMeasure;

/** The policies that can run live. */
public enum Policy {
    CVAR_TS_EMPIRICAL(Model.EMPIRICAL, RiskMeasure.CVAR),
    CVAR_TS_GAUSSIAN(Model.GAUSSIAN, RiskMeasure.CVAR),
    CVAR_TS_PAPER(Model.PAPER, RiskMeasure.CVAR_PAPER);

    private final Model model;
    private final RiskMeasure defaultMeasure;

    Policy(Model model, RiskMeasure defaultMeasure) {
        this.model = model;
        this.defaultMeasure = defaultMeasure;
    }

    public Model model() {
        return model;
    }

    RiskMeasure defaultMeasure() {
        return defaultMeasure;
    }
}
