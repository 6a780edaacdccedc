package dev.tailbound.bandit.assessment;

import dev.tailbound.bandit.posterior.Dice;
import dev.tailbound.bandit.posterior.Posterior;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.Distribution;
import dev.tailbound.bandit.risk.Profile;
import java.util.Arrays;

/**
 * Many draws from one posterior, each reduced to its mean and risk. A bootstrap never draws a loss above the worst that
 * it has seen, so what is said of the upper end comes from the same draws with one unseen loss added.
 */
public final class Draws {
    /** Each end of the central 90%. */
    private static final double INTERVAL_TAIL = 0.05;

    private final double[] means;
    private final double[] risks;
    private final Interval meanInterval;
    private final Interval riskInterval;
    private final double shareWithin;

    /** The central 90%. */
    public record Interval(double low, double high) {
        public Interval including(double estimate) {
            return new Interval(Math.min(low, estimate), Math.max(high, estimate));
        }
    }

    /** All that determines a set of draws, and so a key under which to keep them. */
    public record Inputs(Posterior posterior, double unseenLoss, Budget budget, int count, long seed, int stream) {
        public Draws draw() {
            return new Draws(this);
        }

        /** The first of the same draws. */
        Inputs atMost(int draws) {
            return new Inputs(posterior, unseenLoss, budget, Math.min(count, draws), seed, stream);
        }
    }

    private Draws(Inputs inputs) {
        // Streams from 1 up belong to the rounds.
        long stream = Long.MIN_VALUE + inputs.stream();
        Dice dice = new Dice().key(~inputs.seed(), stream);
        double[] unseenWeights = new double[inputs.count()];
        Arrays.setAll(unseenWeights, index -> dice.gamma(1));
        dice.key(inputs.seed(), stream);
        means = new double[inputs.count()];
        risks = new double[inputs.count()];
        double[] cautiousMeans = new double[inputs.count()];
        double[] cautiousRisks = new double[inputs.count()];
        for (int i = 0; i < means.length; i++) {
            Distribution losses = inputs.posterior().draw(dice);
            means[i] = losses.mean();
            risks[i] = inputs.budget().riskOf(losses);
            Distribution cautious = losses.withAtom(inputs.unseenLoss(), unseenWeights[i]);
            cautiousMeans[i] = cautious.mean();
            cautiousRisks[i] = inputs.budget().riskOf(cautious);
        }
        meanInterval = intervalOf(means, cautiousMeans);
        riskInterval = intervalOf(risks, cautiousRisks);
        shareWithin = (double) Arrays.stream(cautiousRisks)
                        .filter(inputs.budget()::allows)
                        .count()
                / inputs.count();
    }

    public Interval meanInterval() {
        return meanInterval;
    }

    public Interval riskInterval() {
        return riskInterval;
    }

    public double shareWithin() {
        return shareWithin;
    }

    double mean(int index) {
        return means[index];
    }

    /** As a decision would draw it. */
    Profile profile(int index) {
        return new Profile(means[index], risks[index]);
    }

    private static Interval intervalOf(double[] plain, double[] cautious) {
        int margin = (int) (INTERVAL_TAIL * plain.length);
        return new Interval(nthLowest(plain, margin, 1), -nthLowest(cautious, margin, -1));
    }

    /** From 0, after multiplying by the sign. Keeping the few lowest in order is far quicker than sorting all. */
    private static double nthLowest(double[] values, int place, int sign) {
        double[] lowest = new double[place + 1];
        Arrays.fill(lowest, Double.POSITIVE_INFINITY);
        for (double value : values) {
            int at = place;
            if (sign * value < lowest[at]) {
                for (; at > 0 && sign * value < lowest[at - 1]; at--) {
                    lowest[at] = lowest[at - 1];
                }
                lowest[at] = sign * value;
            }
        }
        return lowest[place];
    }
}
