package dev.tailbound.bandit.safeguard;

import dev.tailbound.bandit.evidence.Knowledge;
import dev.tailbound.bandit.risk.Profile;
import dev.tailbound.bandit.rule.Terms;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** The arms by their estimates alone, with no draw. */
final class Standings {
    private static final double PROVING_TAIL_LOSSES = 2;
    /** However wide the tail, fewer losses say little about the mean. */
    private static final double LEAST_PROOF = 20;

    private final Terms terms;
    private final Knowledge knowledge;
    private final @Nullable Profile[] estimates;

    Standings(Terms terms, Knowledge knowledge) {
        this.terms = terms;
        this.knowledge = knowledge;
        this.estimates = new Profile[knowledge.arms()];
    }

    /** To be called whenever the arm's evidence changes. */
    void outdate(int arm) {
        estimates[arm] = null;
    }

    /** Null during warm-up. */
    @Nullable
    Profile of(int arm) {
        if (estimates[arm] == null) {
            estimates[arm] = terms.model().estimate(knowledge.arm(arm), terms.budget());
        }
        return estimates[arm];
    }

    boolean isWithinBudget(int arm) {
        Profile estimate = of(arm);
        return estimate != null && terms.budget().allows(estimate.risk());
    }

    boolean hasShownItsTail(int arm) {
        double needed = Math.max(
                LEAST_PROOF, PROVING_TAIL_LOSSES / terms.budget().tail().share());
        return knowledge.rememberedLosses(arm) > needed - 1e-9;
    }

    boolean isProven(int arm) {
        return hasShownItsTail(arm) && isWithinBudget(arm);
    }

    /** Whether both are warm, and the first is the better. */
    boolean beats(int arm, int other) {
        Profile mine = of(arm);
        Profile theirs = of(other);
        return mine != null && theirs != null && terms.budget().prefers(mine, theirs);
    }

    /** The best of the warm active arms that pass the test, or -1. */
    int best(IntPredicate included) {
        int best = -1;
        for (int arm : terms.activeArms()) {
            if (included.test(arm) && of(arm) != null && (best < 0 || beats(arm, best))) {
                best = arm;
            }
        }
        return best;
    }

    /** The best other arm. */
    @Nullable
    Profile rivalOf(int arm) {
        int rival = best(other -> other != arm);
        return rival < 0 ? null : of(rival);
    }
}
