package dev.tailbound.bandit.rule;

import dev.tailbound.bandit.evidence.Evidence;
import dev.tailbound.bandit.evidence.MetricEvidence;
import dev.tailbound.bandit.posterior.Model;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.Goal;
import dev.tailbound.bandit.risk.Profile;
import dev.tailbound.bandit.risk.Rank;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** The arms' figures and ranks by their estimates alone, with no draw. */
public final class Standings {
    /** An arm has shown its tail once that holds two losses, since one may be chance. */
    private static final double PROVING_TAIL_LOSSES = 2;

    /** However wide the tail, fewer losses say little about the mean. */
    public static final int FEWEST_FOR_A_MEAN = 20;

    private final LearnerSettings settings;
    private final Goal goal;
    private final List<MetricEvidence> metrics;

    /** By arm, and then by metric. */
    private final @Nullable Profile[] @Nullable [] estimates;

    private final @Nullable Rank[] ranks;

    /** What stands in for the estimates of crowded arms. */
    private final Map<Integer, @Nullable Profile[]> crowded;

    public Standings(LearnerSettings settings, List<MetricEvidence> metrics) {
        this(settings, settings.goal(), metrics, new Profile[metrics.get(0).arms()][], Map.of());
    }

    private Standings(
            LearnerSettings settings,
            Goal goal,
            List<MetricEvidence> metrics,
            @Nullable Profile[] @Nullable [] estimates,
            Map<Integer, @Nullable Profile[]> crowded) {
        this.crowded = crowded;
        this.settings = settings;
        this.goal = goal;
        this.metrics = metrics;
        this.estimates = estimates;
        this.ranks = new Rank[estimates.length];
    }

    /** The same estimates under a goal that differs in its tau, good until the next loss. */
    public Standings under(Goal other) {
        return other.budget(0).tau() == goal.budget(0).tau()
                ? this
                : new Standings(settings, other, metrics, estimates, crowded);
    }

    /** The same with other figures for these arms, by metric. Good for one round. */
    public Standings withCrowded(Map<Integer, @Nullable Profile[]> arms) {
        return arms.isEmpty()
                ? this
                : new Standings(settings, goal.map(Budget::withMostWeightOnTheMean), metrics, estimates, arms);
    }

    /** The same settings and goal with other evidence, for reading only. */
    public Standings withEvidence(List<MetricEvidence> other) {
        return new Standings(settings, other).under(goal);
    }

    /** A crowded arm competes by fixed figures, and needs no evidence of its own. */
    public boolean isCrowded(int arm) {
        return !crowded.isEmpty() && crowded.containsKey(arm);
    }

    public Goal goal() {
        return goal;
    }

    public Model model() {
        return settings.model();
    }

    public int arms() {
        return ranks.length;
    }

    public int[] activeArms() {
        return settings.activeArms();
    }

    public Evidence evidence(int arm, int metric) {
        return metrics.get(metric).arm(arm);
    }

    public MetricEvidence evidence(int metric) {
        return metrics.get(metric);
    }

    /** To be called whenever the arm's evidence changes. */
    public void invalidate(int arm) {
        estimates[arm] = null;
        ranks[arm] = null;
    }

    /** By metric; null for one that is still warming up. */
    public @Nullable Profile[] profiles(int arm) {
        @Nullable Profile[] byMetric = isCrowded(arm) ? crowded.get(arm) : estimates[arm];
        if (byMetric == null) {
            byMetric = new Profile[metrics.size()];
            for (int metric = 0; metric < byMetric.length; metric++) {
                byMetric[metric] = settings.model().estimate(evidence(arm, metric), goal.budget(metric));
            }
            estimates[arm] = byMetric;
        }
        return byMetric;
    }

    public @Nullable Profile of(int arm, int metric) {
        return profiles(arm)[metric];
    }

    /** The value above which a call strains the metric's budget. */
    public double tailLine(int arm, int metric) {
        return goal.budget(metric).tailLine(evidence(arm, metric).moments().mean());
    }

    /** Whether the arm has the few losses that a draw needs. */
    public boolean isWarm(int arm) {
        return isCrowded(arm) || settings.model().isWarm(evidence(arm, 0));
    }

    /** Null during warm-up. */
    public @Nullable Rank rank(int arm) {
        if (ranks[arm] == null && isWarm(arm)) {
            ranks[arm] = goal.rank(profiles(arm));
        }
        return ranks[arm];
    }

    public boolean isWithinBudget(int arm) {
        Rank rank = rank(arm);
        return rank != null && rank.isWithinBudget();
    }

    public boolean isWithinBudget(int arm, int metric) {
        Profile estimate = of(arm, metric);
        return estimate != null && goal.budget(metric).allows(estimate.risk());
    }

    /** Whether the arm has enough values for a mean, and for this many in its tail. The slack absorbs rounding in the tail's share. */
    public boolean hasTailLosses(int arm, int metric, double inTail) {
        double needed = Math.max(FEWEST_FOR_A_MEAN, inTail / goal.budget(metric).tailShare());
        return metrics.get(metric).rememberedLosses(arm) > needed - 1e-9;
    }

    public boolean hasShownItsTail(int arm, int metric) {
        return hasTailLosses(arm, metric, PROVING_TAIL_LOSSES);
    }

    public boolean hasShownItsTail(int arm) {
        for (int metric = 0; metric < metrics.size(); metric++) {
            if (goal.limits(metric) && !hasShownItsTail(arm, metric)) {
                return false;
            }
        }
        return true;
    }

    /** Whether the arm is within budget, on enough losses to have shown its tail. */
    public boolean isProven(int arm) {
        return hasShownItsTail(arm) && isWithinBudget(arm);
    }

    /** Whether both are warm, and the first is the better. */
    public boolean beats(int arm, int other) {
        Rank mine = rank(arm);
        Rank theirs = rank(other);
        return mine != null && theirs != null && mine.beats(theirs);
    }

    /** The best of the warm active arms that pass the test, or -1 if there is none. */
    public int best(IntPredicate included) {
        int best = -1;
        Rank bestRank = null;
        for (int arm : settings.activeArms()) {
            Rank rank = included.test(arm) ? rank(arm) : null;
            if (rank != null && (bestRank == null || rank.beats(bestRank))) {
                best = arm;
                bestRank = rank;
            }
        }
        return best;
    }

    /** Best first. An unknown arm is a better bet than one that is known to be over budget. */
    public Comparator<Integer> order() {
        return Comparator.<Integer>comparingInt(arm -> isWithinBudget(arm) ? 0 : isWarm(arm) ? 2 : 1)
                .thenComparing(this::rank, Comparator.nullsLast(Comparator.naturalOrder()));
    }
}
