package dev.tailbound.bandit.segment;

import dev.tailbound.bandit.evidence.Evidence;
import dev.tailbound.bandit.evidence.GTest;

/**
 * Where some values of one metric fell among the common evidence of their arm. A segment's tally is part of that of all
 * who share the evidence, and is compared with the rest, so a drift that everyone has sets no one apart.
 *
 * @param ranks the sum of their ranks, each from -1/2 to 1/2
 * @param spikes how many lay above the tail line
 */
public record RankTally(double count, double ranks, double spikes) {
    static final RankTally NONE = new RankTally(0, 0, 0);

    /** A rank among fewer common values than this says nothing. */
    private static final int FEWEST = 5;

    /** A smaller shift of the mean rank is not worth a learner of its own, however sure it is. */
    private static final double LEAST_SHIFT = 0.03;

    static RankTally of(double value, double weight, Evidence common, double tailLine) {
        if (common.count() < FEWEST) {
            return NONE;
        }
        double rank = common.summary().weightBelow(value) / common.weight() - 0.5;
        return new RankTally(weight, weight * rank, value > tailLine ? weight : 0);
    }

    /** The tally of evidence among itself, whose ranks add up to 0. */
    static RankTally of(Evidence evidence, double tailLine) {
        return new RankTally(evidence.weight(), 0, evidence.summary().weightAbove(tailLine));
    }

    RankTally plus(RankTally other) {
        return new RankTally(count + other.count, ranks + other.ranks, spikes + other.spikes);
    }

    RankTally minus(RankTally part) {
        return new RankTally(Math.max(0, count - part.count), ranks - part.ranks, Math.max(0, spikes - part.spikes));
    }

    /** Above 1, these values differ from the others. The bar rises with the count, because the test is repeated after every value. */
    double difference(RankTally others) {
        return count < 1 || others.count < FEWEST
                ? 0
                : Math.max(inLevel(others), inTail(others)) / (7 + Math.log(count) / 2);
    }

    /** The log-likelihood ratio of the rank-sum test. */
    private double inLevel(RankTally others) {
        double shift = ranks / count - others.ranks / others.count;
        return Math.abs(shift) < LEAST_SHIFT ? 0 : 6 * shift * shift / (1 / count + 1 / others.count);
    }

    /** That of the G-test on how the spikes divide. */
    private double inTail(RankTally others) {
        double share = (spikes + others.spikes) / (count + others.count);
        return GTest.ofCount(spikes, share * count) + GTest.ofCount(others.spikes, share * others.count);
    }
}
