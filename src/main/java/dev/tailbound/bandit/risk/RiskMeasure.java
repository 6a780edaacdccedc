package dev.tailbound.bandit.risk;

/** What the budget limits. Each measure is a function of a distribution, so each works with each posterior. */
public enum RiskMeasure {
    CVAR,
    /** Equation (4) of the paper as printed. It is not CVaR: at alpha 0.95 it gives a constant loss of 1 a risk of 19. */
    CVAR_PAPER,
    /** {@code rho * mean + variance}. */
    MEAN_VARIANCE,
    /** {@code ln E[exp(gamma * loss)] / gamma}. */
    ENTROPIC
}
