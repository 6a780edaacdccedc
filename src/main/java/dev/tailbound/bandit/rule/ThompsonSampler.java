package dev.tailbound.bandit.rule;

import dev.tailbound.bandit.evidence.Knowledge;
import dev.tailbound.bandit.posterior.Dice;
import dev.tailbound.bandit.posterior.Model;
import dev.tailbound.bandit.posterior.Posterior;
import dev.tailbound.bandit.risk.Budget;
import java.util.Arrays;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** CVaR-TS over one experiment's knowledge: warm-up first, then the rule on one draw per warm arm. Not thread-safe. */
public final class ThompsonSampler {
    /** Too large to keep for each experiment. Every round keys it afresh, so nothing carries over. */
    private static final ThreadLocal<Dice> DICE = ThreadLocal.withInitial(Dice::new);

    private final Model model;
    private final Budget budget;
    private final Knowledge knowledge;
    private final WarmUp warmUp;
    private final long seed;
    private final @Nullable Posterior[] posteriors;
    private long posteriorsAsOf = -1;
    private IntFunction<Posterior> source;

    public ThompsonSampler(Model model, Budget budget, Knowledge knowledge, long seed) {
        this.model = model;
        this.budget = budget;
        this.knowledge = knowledge;
        this.warmUp = new WarmUp(model.warmUp(), seed);
        this.seed = seed;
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
        if (posteriorsAsOf != knowledge.version()) {
            dropOutdatedPosteriors();
        }
        Rule rule = new Rule(budget, DICE.get().key(seed, round));
        // The order does not change the odds, but the likeliest winner spares the other arms most work by going first.
        int first = mostServed(served, candidates);
        for (int i = 0; i < candidates.length; i++) {
            int arm = candidates[(first + i) % candidates.length];
            if (model.isWarm(knowledge.arm(arm))) {
                rule.offer(arm, posterior(arm));
            }
        }
        return rule.choice();
    }

    /** A place among the candidates. */
    private static int mostServed(long[] served, int[] candidates) {
        int most = 0;
        for (int i = 1; i < candidates.length; i++) {
            most = served[candidates[i]] > served[candidates[most]] ? i : most;
        }
        return most;
    }

    private void dropOutdatedPosteriors() {
        source = model.posteriors(knowledge);
        Arrays.fill(posteriors, null);
        posteriorsAsOf = knowledge.version();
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
