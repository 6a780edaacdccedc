package dev.tailbound.bandit.assessment;

import dev.tailbound.bandit.posterior.Dice;
import dev.tailbound.bandit.posterior.Posterior;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.Distribution;
import dev.tailbound.bandit.risk.Profile;
import java.util.Arrays;

/** Many draws from one arm's posterior, each reduced to its mean and risk. */
public final class Draws {
    private static final double INTERVAL_TAIL = 0.05;

    private final double[] means;
    private final double[] risks;
    private final Interval meanInterval;
    private final Interval riskInterval;

    /** The central 90% of the draws. */
    public record Interval(double low, double high) {}

    /** All that determines a set of draws, and so a key under which to keep them. */
    public record Recipe(Posterior posterior, Budget budget, int count, long seed, int stream) {
        public Draws draw() {
            // Streams from 1 up belong to the rounds.
            return new Draws(this, new Dice().key(seed, Long.MIN_VALUE + stream));
        }
    }

    private Draws(Recipe recipe, Dice dice) {
        means = new double[recipe.count()];
        risks = new double[recipe.count()];
        for (int i = 0; i < means.length; i++) {
            Distribution losses = recipe.posterior().draw(dice);
            means[i] = losses.mean();
            risks[i] = recipe.budget().riskOf(losses);
        }
        meanInterval = intervalOf(means);
        riskInterval = intervalOf(risks);
    }

    public Interval meanInterval() {
        return meanInterval;
    }

    public Interval riskInterval() {
        return riskInterval;
    }

    public double shareWithin(Budget budget) {
        int within = 0;
        for (double risk : risks) {
            within += budget.allows(risk) ? 1 : 0;
        }
        return (double) within / risks.length;
    }

    Profile profile(int index) {
        return new Profile(means[index], risks[index]);
    }

    private static Interval intervalOf(double[] values) {
        double[] sorted = values.clone();
        Arrays.sort(sorted);
        int margin = (int) (INTERVAL_TAIL * sorted.length);
        return new Interval(sorted[margin], sorted[sorted.length - 1 - margin]);
    }
}
