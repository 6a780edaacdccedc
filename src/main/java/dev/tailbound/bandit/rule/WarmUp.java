package dev.tailbound.bandit.rule;

import dev.tailbound.bandit.evidence.MetricEvidence;
import dev.tailbound.bandit.posterior.Dice;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Serves the arms that have too few losses for a posterior, without letting them capture the traffic. */
public record WarmUp(int losses, long seed) {
    /** After so many losses, a metric that has not come with them is taken not to be coming. */
    public static final int PATIENCE = 10;

    /**
     * Each cold arm is first served its warm-up count, in order. While its losses are still out, it then gets an even
     * share of the rounds and no more.
     *
     * @param served the decisions so far, by arm
     * @return null when the round is left to the warm arms
     */
    public @Nullable Choice choose(IntPredicate isCold, long[] served, int[] candidates, long round) {
        int neediest = -1;
        for (int arm : candidates) {
            if (isCold.test(arm) && (neediest < 0 || served[arm] < served[neediest])) {
                neediest = arm;
            }
        }
        if (neediest < 0) {
            return null;
        }
        if (served[neediest] < losses) {
            return new Choice(neediest, Reason.WARM_UP);
        }
        // Every cycle visits each candidate once. Its start is shuffled, or a caller that alternates between subsets
        // could always land on the same slot.
        long cycle = (round - 1) / candidates.length;
        long start = Math.floorMod(Dice.mix(seed, -1 - cycle), candidates.length);
        int turn = candidates[(int) ((start + round) % candidates.length)];
        return isCold.test(turn) ? new Choice(turn, Reason.WARM_UP) : null;
    }

    public boolean isCold(List<MetricEvidence> metrics, int arm) {
        long known = metrics.get(0).arm(arm).count();
        return known < losses
                || (known < PATIENCE
                        && metrics.stream().anyMatch(metric -> metric.arm(arm).count() < losses));
    }
}
