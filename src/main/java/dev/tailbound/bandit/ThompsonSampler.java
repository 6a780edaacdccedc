package dev.tailbound.bandit;

import java.util.Arrays;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** CVaR-TS over one experiment's knowledge: warm-up first, then the rule on one draw per warm arm. Not thread-safe. */
public final class ThompsonSampler {
    private final Model model;
    private final Budget budget;
    private final Knowledge knowledge;
    private final WarmUp warmUp;
    private final long seed;
    private final Dice dice;
    private final @Nullable Posterior[] posteriors;
    private long posteriorsAsOf = -1;
    private IntFunction<Posterior> source;

    public ThompsonSampler(Model model, Budget budget, Knowledge knowledge, long seed, Dice dice) {
        this.model = model;
        this.budget = budget;
        this.knowledge = knowledge;
        this.warmUp = new WarmUp(model.warmUp(), seed);
        this.seed = seed;
        this.dice = dice;
        this.posteriors = new Posterior[knowledge.arms()];
        this.source = model.posteriors(knowledge);
    }

    /**
     * The result depends only on the arguments, the knowledge and the seed, so a run repeats across restarts.
     *
     * @param served the decisions so far, by arm
     */
    public Choice choose(long[] served, int[] candidates, long round) {
        Choice cold = warmUp.choose(knowledge, served, candidates, round);
        if (cold != null) {
            return cold;
        }
        if (posteriorsAsOf != knowledge.counter()) {
            dropOutdatedPosteriors();
        }
        Rule rule = new Rule(budget, dice.key(seed, round));
        for (int arm : candidates) {
            if (model.isWarm(knowledge.arm(arm))) {
                rule.offer(arm, posterior(arm).draw(dice));
            }
        }
        return rule.choice();
    }

    private void dropOutdatedPosteriors() {
        source = model.posteriors(knowledge);
        Arrays.fill(posteriors, null);
        posteriorsAsOf = knowledge.counter();
    }

    private Posterior posterior(int arm) {
        Posterior posterior = posteriors[arm];
        if (posterior == null) {
            posterior = source.apply(arm);
            posteriors[arm] = posterior;
        }
        return posterior;
    }
}
