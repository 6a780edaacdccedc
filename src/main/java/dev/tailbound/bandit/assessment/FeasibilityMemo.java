package dev.tailbound.bandit.assessment;

import java.util.HashMap;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/**
 * Each arm's chance of being within a budget at the last checkpoint, with a hash of what it was drawn from. Keeping the
 * draws themselves would take too much memory when many experiments are busy.
 */
public final class FeasibilityMemo implements ToDoubleFunction<Draws.Inputs> {
    private final Map<Integer, Share> byStream = new HashMap<>();

    private record Share(int hash, double within) {}

    @Override
    public double applyAsDouble(Draws.Inputs inputs) {
        int hash = inputs.hashCode();
        Share kept = byStream.get(inputs.stream());
        Share share = kept != null && kept.hash() == hash
                ? kept
                : new Share(hash, inputs.draw().shareWithin());
        byStream.put(inputs.stream(), share);
        return share.within();
    }
}
