package dev.tailbound.bandit.assessment;

import static java.util.Objects.requireNonNull;

import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.Goal;
import dev.tailbound.bandit.risk.Profile;
import dev.tailbound.bandit.risk.Rank;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Arms with known or estimated profiles, under a goal: which is optimal, and what playing the others costs. */
public final class Instance {
    private final IntFunction<@Nullable Profile[]> profiles;
    private final Goal goal;
    private final int optimalArm;
    private final Rank optimal;

    private Instance(IntFunction<@Nullable Profile[]> profiles, Goal goal, int optimalArm) {
        this.profiles = profiles;
        this.goal = goal;
        this.optimalArm = optimalArm;
        this.optimal = goal.rank(profiles.apply(optimalArm));
    }

    /** The paper's instance, with one metric. */
    public static @Nullable Instance of(IntFunction<@Nullable Profile> profiles, int[] candidates, Budget budget) {
        return of(arm -> new @Nullable Profile[] {profiles.apply(arm)}, candidates, Goal.of(budget));
    }

    /**
     * Returns null when no candidate has a profile.
     *
     * @param profiles by arm and then by metric; null where nothing is known
     * @param candidates the arms that may be optimal; of equals, the first is named
     */
    public static @Nullable Instance of(IntFunction<@Nullable Profile[]> profiles, int[] candidates, Goal goal) {
        Goal byRiskAlone = goal.map(Budget::ignoringTheMean);
        return Arrays.stream(candidates)
                .filter(arm -> profiles.apply(arm)[0] != null)
                .boxed()
                .min(Comparator.comparing(arm -> byRiskAlone.rank(profiles.apply(arm))))
                .map(arm -> new Instance(profiles, byRiskAlone, arm))
                .orElse(null);
    }

    public boolean isFeasible() {
        return optimal.isWithinBudget();
    }

    public int optimalArm() {
        return optimalArm;
    }

    /** Needs the arm to have a profile. */
    public boolean isWithinBudget(int arm) {
        return requireNonNull(rank(arm)).isWithinBudget();
    }

    public @Nullable ArmClass classOf(int arm) {
        Rank rank = rank(arm);
        if (rank == null) {
            return null;
        }
        if (!optimal.beats(rank)) {
            return ArmClass.OPTIMAL;
        }
        if (rank.isWithinBudget()) {
            return ArmClass.SUBOPTIMAL;
        }
        Profile ofMinimized = profiles.apply(arm)[goal.minimized()];
        return optimal.tier() == goal.topTier() && ofMinimized != null && ofMinimized.mean() < optimal.score()
                ? ArmClass.DECEIVER
                : ArmClass.INFEASIBLE;
    }

    /**
     * What one decision for the arm adds to the regret of its class: its distance from the optimal arm if both stand on
     * the same metric, and otherwise from the first budget that it misses. An arm that lacks the metric adds 0, as does a
     * retired one that beats the optimum.
     */
    public double gap(int arm) {
        Rank rank = rank(arm);
        if (rank == null || !rank.hasMetric() || rank.tier() > optimal.tier()) {
            return 0;
        }
        double reference = rank.tier() == optimal.tier()
                ? optimal.score()
                : goal.budget(rank.missedMetric()).tau();
        return Math.max(0, rank.score() - reference);
    }

    /** The regret of so many decisions by arm. Those of an arm without a profile count for nothing yet. */
    public Regret regret(long[] served) {
        double within = 0;
        double over = 0;
        for (int arm = 0; arm < served.length; arm++) {
            Rank rank = rank(arm);
            if (rank != null && rank.isWithinBudget()) {
                within += served[arm] * gap(arm);
            } else {
                over += served[arm] * gap(arm);
            }
        }
        return isFeasible() ? new Regret(within, over, null) : new Regret(null, null, over);
    }

    private @Nullable Rank rank(int arm) {
        @Nullable Profile[] byMetric = profiles.apply(arm);
        return byMetric[0] == null ? null : goal.rank(byMetric);
    }
}
