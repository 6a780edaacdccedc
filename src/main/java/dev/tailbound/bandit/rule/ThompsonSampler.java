package dev.tailbound.bandit.rule;

import dev.tailbound.bandit.evidence.MetricEvidence;
import dev.tailbound.bandit.posterior.Dice;
import dev.tailbound.bandit.posterior.Model;
import dev.tailbound.bandit.posterior.Posterior;
import dev.tailbound.bandit.risk.Goal;
import dev.tailbound.bandit.risk.Rank;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** CVaR-TS over one experiment's evidence: warm-up first, then the rule on one draw per warm arm. Not thread-safe. */
public final class ThompsonSampler {
    private final LearnerSettings settings;
    private final Model model;
    private final List<MetricEvidence> metrics;
    private final WarmUp warmUp;

    /** Every round keys it afresh, so nothing carries over. */
    private final Dice dice = new Dice();

    /** By arm, and then by metric. */
    private final @Nullable Posterior[] @Nullable [] posteriors;

    private final List<IntFunction<Posterior>> sources = new ArrayList<>();
    private long posteriorsAsOf = -1;

    public ThompsonSampler(LearnerSettings settings, List<MetricEvidence> metrics) {
        this.settings = settings;
        this.model = settings.model();
        this.metrics = metrics;
        this.warmUp = new WarmUp(model.warmUp(), settings.seed());
        this.posteriors = new Posterior[metrics.get(0).arms()][];
    }

    /**
     * The result depends only on the arguments, the evidence and the seed, so a run repeats across restarts.
     *
     * @param served the decisions so far, by arm
     * @param fixed an arm that has a fixed rank offers that, and needs no warm-up
     */
    public Choice choose(Goal goal, long[] served, int[] candidates, long round, IntFunction<@Nullable Rank> fixed) {
        Choice cold = warmUp.choose(
                arm -> warmUp.isCold(metrics, arm) && fixed.apply(arm) == null, served, candidates, round);
        if (cold != null) {
            return cold;
        }
        dropOutdatedPosteriors();
        Rule rule = new Rule(goal, dice.key(settings.seed(), round));
        // The order does not change the odds, but the likeliest winner spares the other arms most work by going first.
        int first = mostServed(served, candidates);
        for (int i = 0; i < candidates.length; i++) {
            int arm = candidates[(first + i) % candidates.length];
            Rank rank = fixed.apply(arm);
            if (rank != null) {
                rule.offer(arm, rank);
            } else if (model.isWarm(metrics.get(0).arm(arm))) {
                rule.offerDraw(arm, posteriors(arm));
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
        long version = 0;
        for (MetricEvidence metricEvidence : metrics) {
            version += metricEvidence.version();
        }
        if (version != posteriorsAsOf) {
            sources.clear();
            IntStream.range(0, metrics.size()).forEach(metric -> sources.add(sourceOf(metric)));
            Arrays.fill(posteriors, null);
            posteriorsAsOf = version;
        }
    }

    /** An experiment without safeguards keeps the sequence of decisions that its seed gives in every release. */
    private IntFunction<Posterior> sourceOf(int metric) {
        return settings.safeguards()
                ? model.condensedPosteriors(metrics.get(metric), settings.goal().budget(metric))
                : model.posteriors(metrics.get(metric));
    }

    private @Nullable Posterior[] posteriors(int arm) {
        @Nullable Posterior[] byMetric = posteriors[arm];
        if (byMetric == null) {
            byMetric = new Posterior[metrics.size()];
            for (int metric = 0; metric < byMetric.length; metric++) {
                byMetric[metric] = model.isWarm(metrics.get(metric).arm(arm))
                        ? sources.get(metric).apply(arm)
                        : null;
            }
            posteriors[arm] = byMetric;
        }
        return byMetric;
    }
}
