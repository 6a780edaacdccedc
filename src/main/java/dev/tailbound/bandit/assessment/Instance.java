package dev.tailbound.bandit.assessment;

import static java.util.Objects.requireNonNull;

import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.Profile;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Arms with known or estimated profiles, under a budget: which is optimal, and what playing the others costs. */
public final class Instance {
    private final IntFunction<@Nullable Profile> profiles;
    private final Budget budget;
    private final int optimalArm;
    private final Profile optimal;

    private Instance(IntFunction<@Nullable Profile> profiles, Budget budget, int optimalArm) {
        this.profiles = profiles;
        this.budget = budget;
        this.optimalArm = optimalArm;
        this.optimal = requireNonNull(profiles.apply(optimalArm));
    }

    /**
     * Returns null when no candidate has a profile.
     *
     * @param profiles by arm; null where nothing is known
     * @param candidates the arms that may be optimal; of equals, the first is named
     */
    public static @Nullable Instance of(IntFunction<@Nullable Profile> profiles, int[] candidates, Budget budget) {
        Comparator<Profile> preference = Comparator.comparing((Profile profile) -> !budget.allows(profile.risk()))
                .thenComparingDouble(profile -> budget.allows(profile.risk()) ? profile.mean() : profile.risk());
        return Arrays.stream(candidates)
                .filter(arm -> profiles.apply(arm) != null)
                .boxed()
                .min(Comparator.comparing(arm -> requireNonNull(profiles.apply(arm)), preference))
                .map(arm -> new Instance(profiles, budget, arm))
                .orElse(null);
    }

    public boolean isFeasible() {
        return budget.allows(optimal.risk());
    }

    public int optimalArm() {
        return optimalArm;
    }

    public @Nullable ArmClass classOf(int arm) {
        Profile profile = profiles.apply(arm);
        if (profile == null) {
            return null;
        }
        if (!isFeasible()) {
            return profile.risk() <= optimal.risk() ? ArmClass.OPTIMAL : ArmClass.INFEASIBLE;
        }
        if (budget.allows(profile.risk())) {
            return profile.mean() <= optimal.mean() ? ArmClass.OPTIMAL : ArmClass.SUBOPTIMAL;
        }
        return profile.mean() < optimal.mean() ? ArmClass.DECEIVER : ArmClass.INFEASIBLE;
    }

    /** What one decision for the arm adds to the regret of its class. A retired arm that beats the optimum adds 0. */
    public double gap(Profile profile) {
        if (!isFeasible()) {
            return Math.max(0, profile.risk() - optimal.risk());
        }
        return budget.allows(profile.risk())
                ? Math.max(0, profile.mean() - optimal.mean())
                : profile.risk() - budget.tau();
    }

    /** The regret of so many decisions by arm. Those of an arm without a profile count for nothing yet. */
    public Regret regret(long[] served) {
        double within = 0;
        double over = 0;
        for (int arm = 0; arm < served.length; arm++) {
            Profile profile = profiles.apply(arm);
            if (profile != null && budget.allows(profile.risk())) {
                within += served[arm] * gap(profile);
            } else if (profile != null) {
                over += served[arm] * gap(profile);
            }
        }
        return isFeasible() ? new Regret(within, over, null) : new Regret(null, null, over);
    }
}
