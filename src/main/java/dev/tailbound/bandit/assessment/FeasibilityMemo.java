package dev.tailbound.bandit.assessment;

import java.util.function.ToDoubleFunction;

/**
 * Each arm's chance of being within budget at the last checkpoint, with a hash of what it was drawn from. Keeping the
 * draws themselves would take too much memory when many experiments are busy.
 */
public final class FeasibilityMemo implements ToDoubleFunction<Draws.Recipe> {
    private final int[] hashes;
    private final double[] shares;

    public FeasibilityMemo(int arms) {
        hashes = new int[arms];
        shares = new double[arms];
    }

    @Override
    public double applyAsDouble(Draws.Recipe recipe) {
        int hash = recipe.hashCode() | 1;
        if (hashes[recipe.arm()] != hash) {
            hashes[recipe.arm()] = hash;
            shares[recipe.arm()] = recipe.draw().shareWithin(recipe.budget());
        }
        return shares[recipe.arm()];
    }
}
