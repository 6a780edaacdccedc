package dev.tailbound.bandit.rule;

import dev.tailbound.bandit.evidence.Knowledge;
import dev.tailbound.bandit.posterior.Dice;
import org.jspecify.annotations.Nullable;

/** Serves the arms that have too few losses for a posterior, without letting them capture the traffic. */
public record WarmUp(int losses, long seed) {
    /**
     * Each cold arm is first served its warm-up count, in order. While its losses are still out, it then gets an even
     * share of the rounds and no more.
     *
     * @param served the decisions so far, by arm
     * @return null when the round is left to the warm arms
     */
    public @Nullable Choice choose(Knowledge knowledge, long[] served, int[] candidates, long round) {
        int neediest = -1;
        for (int arm : candidates) {
            if (isCold(knowledge, arm) && (neediest < 0 || served[arm] < served[neediest])) {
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
        return isCold(knowledge, turn) ? new Choice(turn, Reason.WARM_UP) : null;
    }

    private boolean isCold(Knowledge knowledge, int arm) {
        return knowledge.arm(arm).count() < losses;
    }
}
