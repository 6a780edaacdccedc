package dev.tailbound.bandit.rule;

import dev.tailbound.bandit.posterior.Dice;
import dev.tailbound.bandit.posterior.Posterior;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.Distribution;

/** The CVaR-TS rule: of the offers within budget the lowest mean, or else the lowest risk. Ties fall at random. */
public final class Rule {
    private final Budget budget;
    private final Dice dice;
    private int best = -1;
    private boolean bestIsWithin;
    private double bestScore;
    private int ties;

    public Rule(Budget budget, Dice dice) {
        this.budget = budget;
        this.dice = dice;
    }

    /** Offers one draw, and skips what it can: once an offer is within budget, no risk makes up for a higher mean. */
    public void offer(int arm, Posterior posterior) {
        double ceiling = bestIsWithin ? bestScore : Double.POSITIVE_INFINITY;
        Distribution losses = posterior.drawUnlessMeanAbove(ceiling, dice);
        if (losses != null && losses.mean() <= ceiling) {
            offer(arm, losses.mean(), budget.riskOf(losses));
        }
    }

    public void offer(int arm, double mean, double risk) {
        boolean within = budget.allows(risk);
        double score = budget.score(mean, risk);
        if (best < 0 || (within == bestIsWithin ? score < bestScore : within)) {
            best = arm;
            bestIsWithin = within;
            bestScore = score;
            ties = 1;
        } else if (within == bestIsWithin && score == bestScore && dice.below(++ties) == 0) {
            best = arm;
        }
    }

    /** Needs at least one offer. */
    public Choice choice() {
        return new Choice(best, bestIsWithin ? Reason.WITHIN_BUDGET : Reason.LEAST_RISK);
    }
}
