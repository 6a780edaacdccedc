package dev.tailbound.bandit.risk;

/**
 * The constraint: an arm is within budget when its risk is at most {@code tau}.
 *
 * @param parameter rho or gamma, for the measures that take one
 */
public record Budget(RiskMeasure measure, Tail tail, double parameter, double tau) {
    /** Risks stop here, which leaves room to add them up over any number of rounds. */
    private static final double GREATEST_RISK = 1e280;

    public static Budget cvar(double alpha, double tau) {
        return new Budget(RiskMeasure.CVAR, Tail.beyond(alpha), 0, tau);
    }

    public Budget withTau(double newTau) {
        return new Budget(measure, tail, parameter, newTau);
    }

    public double riskOf(Distribution losses) {
        double risk = switch (measure) {
            case CVAR -> losses.cvar(tail);
            case CVAR_PAPER ->
                losses.mean() * tail.alpha() / tail.share() + Math.sqrt(losses.variance()) * tail.standardCvar();
            case MEAN_VARIANCE -> parameter * losses.mean() + losses.variance();
            case ENTROPIC -> losses.entropic(parameter);
        };
        return Math.min(risk, GREATEST_RISK);
    }

    public Profile profileOf(Distribution losses) {
        return new Profile(losses.mean(), riskOf(losses));
    }

    public boolean allows(double risk) {
        return risk <= tau;
    }
}
