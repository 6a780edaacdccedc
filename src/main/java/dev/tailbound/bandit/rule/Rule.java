package dev.tailbound.bandit.rule;

import static java.util.Objects.requireNonNull;

import dev.tailbound.bandit.posterior.Dice;
import dev.tailbound.bandit.posterior.Posterior;
import dev.tailbound.bandit.risk.Distribution;
import dev.tailbound.bandit.risk.Goal;
import dev.tailbound.bandit.risk.Profile;
import dev.tailbound.bandit.risk.Rank;
import org.jspecify.annotations.Nullable;

/** The CVaR-TS rule: of the offers within budget the lowest mean, or else the lowest risk. Ties fall at random. */
public final class Rule {
    private final Goal goal;
    private final Dice dice;
    private final @Nullable Profile[] drawn;
    private int bestArm;
    private @Nullable Rank best;
    private int ties;

    public Rule(Goal goal, Dice dice) {
        this.goal = goal;
        this.dice = dice;
        this.drawn = new Profile[goal.metrics()];
    }

    /** The minimised mean above which an offer must lose: once one is within budget, no risk makes up for a higher mean. */
    public double ceiling() {
        return best != null && best.tier() == goal.topTier() ? best.score() : Double.POSITIVE_INFINITY;
    }

    /** Offers one draw of each metric, and skips what it can. */
    public void offerDraw(int arm, @Nullable Posterior[] byMetric) {
        double ceiling = ceiling();
        Posterior ofMinimized = byMetric[goal.minimized()];
        Distribution first = ofMinimized == null ? null : ofMinimized.drawUnlessMeanAbove(ceiling, dice);
        if (ofMinimized != null && (first == null || first.mean() > ceiling)) {
            return;
        }
        for (int metric = 0; metric < drawn.length; metric++) {
            Posterior posterior = byMetric[metric];
            drawn[metric] = posterior == null
                    ? null
                    : goal.budget(metric)
                            .profileOf(metric == goal.minimized() ? requireNonNull(first) : posterior.draw(dice));
        }
        offer(arm, goal.rank(drawn));
    }

    /** For a goal with one metric. */
    public void offer(int arm, double mean, double risk) {
        drawn[0] = new Profile(mean, risk);
        offer(arm, goal.rank(drawn));
    }

    public void offer(int arm, Rank rank) {
        if (best == null || rank.beats(best)) {
            bestArm = arm;
            best = rank;
            ties = 1;
        } else if (!best.beats(rank) && dice.below(++ties) == 0) {
            bestArm = arm;
        }
    }

    /** Needs at least one offer. */
    public Choice choice() {
        return new Choice(bestArm, requireNonNull(best).isWithinBudget() ? Reason.WITHIN_BUDGET : Reason.LEAST_RISK);
    }
}
