package dev.tailbound.bandit.risk;

/**
 * The constraint: an arm is within budget when its risk is at most {@code tau}.
 *
 * @param parameter rho or gamma, for the measures that take one
 * @param meanWeight how much the mean counts beside the risk among arms that are over budget
 */
public record Budget(RiskMeasure measure, Tail tail, double parameter, double tau, double meanWeight) {
    /** Risks stop here, which leaves room to add them up over any number of rounds. */
    private static final double GREATEST_RISK = 1e280;

    /** As in the paper, the risk alone ranks the arms that are over budget. */
    public Budget(RiskMeasure measure, Tail tail, double parameter, double tau) {
        this(measure, tail, parameter, tau, 0);
    }

    public static Budget cvar(double alpha, double tau) {
        return new Budget(RiskMeasure.CVAR, Tail.beyond(alpha), 0, tau);
    }

    /** The share of the calls that make up the tail. */
    public double tailShare() {
        return tail.share();
    }

    public Budget withTau(double newTau) {
        return new Budget(measure, tail, parameter, newTau, meanWeight);
    }

    /** Arms that all fail more often than the tail is wide have nearly the same CVaR. Their means still differ. */
    public Budget withSomeWeightOnTheMean() {
        return new Budget(measure, tail, parameter, tau, 0.1);
    }

    /** Overloaded arms are balanced by their means, which rise with their tails and are far less noisy. */
    public Budget withMostWeightOnTheMean() {
        return new Budget(measure, tail, parameter, tau, 10);
    }

    public Budget ignoringTheMean() {
        return new Budget(measure, tail, parameter, tau);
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

    /** Among arms on the same side of the budget, the lowest score wins. */
    public double score(double mean, double risk) {
        return allows(risk) ? mean : risk + meanWeight * mean;
    }

    public boolean prefers(Profile first, Profile second) {
        return allows(first.risk()) == allows(second.risk())
                ? score(first.mean(), first.risk()) < score(second.mean(), second.risk())
                : allows(first.risk());
    }

    /** The loss above which a call strains the budget of an arm with this mean. Not every tau is in the losses' unit. */
    public double tailLine(double mean) {
        return switch (measure) {
            case CVAR, ENTROPIC -> tau;
            case CVAR_PAPER -> mean + Math.max(0, tau - mean * tail.alpha() / tail.share());
            case MEAN_VARIANCE -> mean + 2 * Math.sqrt(Math.max(0, tau - parameter * mean));
        };
    }
}
