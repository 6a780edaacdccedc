package dev.tailbound.bandit.assessment;

import static java.util.Objects.requireNonNull;

import dev.tailbound.bandit.evidence.Evidence;
import dev.tailbound.bandit.evidence.MetricEvidence;
import dev.tailbound.bandit.posterior.Posterior;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.Goal;
import dev.tailbound.bandit.risk.Profile;
import dev.tailbound.bandit.risk.Rank;
import dev.tailbound.bandit.rule.Standings;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What the posteriors say at one moment: the estimates, and how likely it is that some arm is within budget. It draws
 * only when asked, so it is good until the next loss.
 */
public final class Assessment {
    /** Draws per arm for the status: a probability is then good to about 0.016. */
    public static final int DRAWS = 1000;

    /** With this many, a probability is still good to about 0.045. */
    private static final int FEWEST_DRAWS = 125;

    /** Losses in the tail before the status is confident that an arm is within budget. Fewer could easily have missed a rare spike. */
    public static final double SAFE_TAIL_LOSSES = 30;

    /** Losses in the tail before an interval or a probability means what it says. */
    private static final double INFORMATIVE_TAIL_LOSSES = 3;

    /** The most that arms with fewer losses can add to the probability, so that many unknown arms do not add up to certainty. */
    private static final double MOST_FROM_THIN_EVIDENCE = 0.8;

    /** A confident answer needs this many losses in the tail, since a posterior from fewer is too narrow. */
    private static final double CONFIDENT_TAIL_LOSSES = 10;

    private static final double CONFIDENT_PROBABILITY = 0.95;
    /** A shortcut: if this many draws are all within budget, a chance of only 95% would have done that once in 28,000 times. */
    private static final int DECISIVE_DRAWS = 200;

    /** More than there can be arms. */
    private static final int STREAMS_PER_METRIC = 1 << 16;

    private final Standings standings;
    private final Goal goal;
    private final Sampling sampling;

    /** The warm arms that are not forgotten. A posterior with no loss left in it is all optimism, and proves nothing. */
    private final int[] known;

    private final List<IntFunction<Posterior>> posteriors;
    private final @Nullable Draws[][] draws;
    private final @Nullable Instance estimated;

    /**
     * How the posteriors are sampled.
     *
     * @param source {@link Draws.Inputs#draw}, or a cache in front of it
     */
    public record Sampling(int draws, long seed, Function<Draws.Inputs, Draws> source) {}

    public Assessment(Standings standings, Sampling sampling) {
        this.standings = standings;
        this.goal = standings.goal();
        this.sampling = sampling;
        this.draws = new Draws[standings.arms()][goal.metrics()];
        this.known = Arrays.stream(standings.activeArms())
                .filter(arm -> standings.isWarm(arm)
                        && !standings.isCrowded(arm)
                        && standings.evidence(0).rememberedLosses(arm) >= 1)
                .toArray();
        this.posteriors = IntStream.range(0, goal.metrics())
                .mapToObj(metric -> posteriorsOf(standings.evidence(metric), metric))
                .toList();
        this.estimated = Instance.of(standings::profiles, provenOrAll(standings.activeArms()), goal);
    }

    /** Beyond 100 arms, fewer than {@link #DRAWS} for each, so that a status stays quick. */
    public static int drawsFor(int arms) {
        return Math.max(FEWEST_DRAWS, Math.min(DRAWS, 100 * DRAWS / arms));
    }

    /** With the same effort. */
    public Assessment of(Standings other) {
        return other == standings ? this : new Assessment(other, sampling);
    }

    public Standings standings() {
        return standings;
    }

    /** Null for an arm that is retired, or has too little evidence of this metric. */
    public @Nullable Draws draws(int arm, int metric) {
        return Arrays.binarySearch(known, arm) < 0 || !isInformative(arm, metric) ? null : drawn(arm, metric);
    }

    /** Whether the arm has enough values of every budgeted metric for intervals and a probability. */
    public boolean hasEnoughEvidence(int arm) {
        return IntStream.range(0, goal.metrics())
                .allMatch(metric -> !goal.limits(metric) || isInformative(arm, metric));
    }

    /** Null for an arm that is still warming up, and for one that looks better than the optimal arm but is not proven. */
    public @Nullable ArmClass classOf(int arm) {
        if (estimated == null) {
            return null;
        }
        int optimal = estimated.optimalArm();
        boolean mayBeBetter = !standings.isProven(arm) && standings.isProven(optimal) && !standings.beats(optimal, arm);
        return mayBeBetter ? null : estimated.classOf(arm);
    }

    /** The instance that the estimates describe; null until some active arm is warm. */
    public @Nullable Instance estimated() {
        return estimated;
    }

    /** The active arm that the rule prefers by the estimates, among the proven ones if there are any. */
    public @Nullable Integer recommendedArm() {
        return recommendedAmong(standings.activeArms());
    }

    /** The same among these arms, which are ascending. */
    public @Nullable Integer recommendedAmong(int[] arms) {
        int[] contenders = provenOrAll(arms);
        int best = standings.best(arm -> Arrays.binarySearch(contenders, arm) >= 0);
        return best < 0 ? null : best;
    }

    /** The posterior probability that the arm meets every budget. Null without enough evidence. */
    public @Nullable Double probability(int arm) {
        return draws(arm, 0) == null || !hasEnoughEvidence(arm)
                ? null
                : withinAll(arm, metric -> shareWithin(arm, metric));
    }

    /** The posterior probability that some active arm meets every budget. Arms are independent, and so are metrics. */
    public @Nullable Double probability() {
        return anyOf(arm -> withinAll(arm, metric -> shareWithin(arm, metric)));
    }

    /** The same, for a caller that has its own way to the share of draws within a budget. */
    public @Nullable Double probability(ToDoubleFunction<Draws.Inputs> shareWithin) {
        return anyOf(arm -> withinAll(arm, metric -> shareWithin.applyAsDouble(inputs(arm, metric))));
    }

    public @Nullable Boolean flag() {
        Double probability = probability();
        return probability == null ? null : probability >= 0.5;
    }

    /**
     * A posterior is sure of a tail that it has never seen, so a clear probability is not enough. An unseen spike can only
     * make arms riskier, so "within budget" has to pass a harder test than its opposite.
     */
    public boolean isConfident() {
        Double probability = probability();
        if (probability == null || estimated == null || !hasTailLosses(estimated.optimalArm(), CONFIDENT_TAIL_LOSSES)) {
            return false;
        }
        if (probability > CONFIDENT_PROBABILITY) {
            double[] spikes = IntStream.range(0, goal.metrics())
                    .mapToDouble(this::largestSpike)
                    .toArray();
            return Arrays.stream(known)
                    .anyMatch(arm -> hasTailLosses(arm, SAFE_TAIL_LOSSES)
                            && withinAll(arm, metric -> shareWithin(arm, metric)) > CONFIDENT_PROBABILITY
                            && withinAll(arm, metric -> shareWithinAfter(spikes[metric], arm, metric))
                                    > CONFIDENT_PROBABILITY);
        }
        return probability < 1 - CONFIDENT_PROBABILITY && known.length == standings.activeArms().length;
    }

    int drawCount() {
        return sampling.draws();
    }

    long seed() {
        return sampling.seed();
    }

    /** The arm's rank in one of the draws. Needs it to be warm. */
    Rank drawnRank(int arm, int index) {
        if (standings.isCrowded(arm)) {
            return requireNonNull(standings.rank(arm));
        }
        @Nullable Profile[] byMetric = new Profile[goal.metrics()];
        for (int metric = 0; metric < byMetric.length; metric++) {
            byMetric[metric] = standings.of(arm, metric) == null
                    ? null
                    : drawn(arm, metric).profile(index);
        }
        return goal.rank(byMetric);
    }

    private int[] provenOrAll(int[] arms) {
        int[] proven = Arrays.stream(arms).filter(standings::isProven).toArray();
        return proven.length == 0 ? arms : proven;
    }

    private boolean isInformative(int arm, int metric) {
        return standings.hasTailLosses(arm, metric, INFORMATIVE_TAIL_LOSSES);
    }

    private @Nullable Double anyOf(IntToDoubleFunction probabilityOfArm) {
        double none = 1;
        double noneOfThin = 1;
        for (int i = 0; i < known.length && none > 0; i++) {
            if (hasEnoughEvidence(known[i])) {
                none *= 1 - probabilityOfArm.applyAsDouble(known[i]);
            } else if (noneOfThin > 1 - MOST_FROM_THIN_EVIDENCE) {
                noneOfThin *= 1 - probabilityOfArm.applyAsDouble(known[i]);
            }
        }
        return known.length == 0 ? null : 1 - none * Math.max(noneOfThin, 1 - MOST_FROM_THIN_EVIDENCE);
    }

    /** A budget whose metric the arm lacks is not met. */
    private double withinAll(int arm, IntToDoubleFunction withinBudgetOfMetric) {
        double all = 1;
        for (int metric = 0; metric < goal.metrics(); metric++) {
            if (goal.limits(metric)) {
                all *= standings.of(arm, metric) == null ? 0 : withinBudgetOfMetric.applyAsDouble(metric);
            }
        }
        return all;
    }

    private boolean hasTailLosses(int arm, double needed) {
        // The slack keeps 10 / (1 - 0.9), which is just above 100 in doubles, from asking for 101.
        return IntStream.range(0, goal.metrics())
                .filter(metric -> metric == 0 || goal.limits(metric))
                .allMatch(metric -> standings.evidence(metric).rememberedLosses(arm)
                                * goal.budget(metric).tailShare()
                        > needed - 1e-9);
    }

    private double largestSpike(int metric) {
        return Arrays.stream(standings.activeArms())
                .filter(standings::isWarm)
                .mapToDouble(standings.evidence(metric)::largestSpike)
                .max()
                .orElseThrow();
    }

    private double shareWithin(int arm, int metric) {
        return drawn(arm, metric).shareWithin();
    }

    /** The same, if the arm's next value were so far above its mean. */
    private double shareWithinAfter(double spike, int arm, int metric) {
        MetricEvidence stressed = standings.evidence(metric).copyOf(arm);
        stressed.observe(0, stressed.arm(0).moments().mean() + spike);
        Draws.Inputs inputs = inputs(arm, metric, posteriorsOf(stressed, metric).apply(0), stressed.arm(0));
        return sampling.source().apply(inputs.atMost(DECISIVE_DRAWS)).shareWithin() == 1
                ? 1
                : sampling.source().apply(inputs).shareWithin();
    }

    private IntFunction<Posterior> posteriorsOf(MetricEvidence evidence, int metric) {
        return standings.model().condensedPosteriors(evidence, goal.budget(metric));
    }

    private Draws drawn(int arm, int metric) {
        Draws drawn = draws[arm][metric];
        if (drawn == null) {
            drawn = sampling.source().apply(inputs(arm, metric));
            draws[arm][metric] = drawn;
        }
        return drawn;
    }

    private Draws.Inputs inputs(int arm, int metric) {
        return inputs(arm, metric, posteriors.get(metric).apply(arm), standings.evidence(arm, metric));
    }

    private Draws.Inputs inputs(int arm, int metric, Posterior posterior, Evidence evidence) {
        Budget budget = goal.budget(metric);
        double worst = evidence.worst();
        // A rate that has always been 0 shows no scale, but can still be 1.
        boolean isCleanRate = worst == 0 && evidence.moments().mean() == 0 && budget.tau() > 0 && budget.tau() < 1;
        double unseen = isCleanRate ? 1 : worst + (worst - evidence.moments().mean()) / 2;
        return new Draws.Inputs(
                posterior, unseen, budget, sampling.draws(), sampling.seed(), arm + STREAMS_PER_METRIC * metric);
    }
}
