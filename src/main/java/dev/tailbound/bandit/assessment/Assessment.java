package dev.tailbound.bandit.assessment;

import static java.util.Objects.requireNonNull;

import dev.tailbound.bandit.evidence.Knowledge;
import dev.tailbound.bandit.posterior.Dice;
import dev.tailbound.bandit.posterior.Model;
import dev.tailbound.bandit.posterior.Posterior;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.Profile;
import dev.tailbound.bandit.rule.Detour;
import dev.tailbound.bandit.rule.Rule;
import java.util.Arrays;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * What the posteriors say at one moment: the estimates, and how likely it is that some arm is within budget. It draws
 * only when asked, so it is good until the next loss.
 */
public final class Assessment {
    /** Draws per arm for the status: a probability is then good to about 0.016. */
    public static final int DRAWS = 1000;

    /** Losses in the tail before an arm can be vouched for as within budget. */
    public static final double VOUCHING_TAIL_LOSSES = 30;

    private static final double CONFIDENT_TAIL_LOSSES = 10;
    private static final double CONFIDENT_PROBABILITY = 0.95;

    private final Model model;

    private final Knowledge knowledge;
    private final Budget budget;
    private final int[] active;
    private final int[] warm;
    /** The warm arms that are not forgotten. A posterior with no loss left in it is all optimism, and proves nothing. */
    private final int[] known;

    private final Effort effort;
    private final @Nullable Profile[] estimates;
    private final IntFunction<Posterior> posteriors;
    private final @Nullable Draws[] draws;
    private final @Nullable Instance estimated;

    /**
     * How the posteriors are sampled.
     *
     * @param source {@link Draws.Recipe#draw}, or a cache in front of it
     */
    public record Effort(int draws, long seed, Function<Draws.Recipe, Draws> source) {}

    public Assessment(Model model, Budget budget, Knowledge knowledge, int[] active, Effort effort) {
        this.model = model;
        this.knowledge = knowledge;
        this.budget = budget;
        this.active = active;
        this.effort = effort;
        this.estimates = new Profile[knowledge.arms()];
        this.draws = new Draws[knowledge.arms()];
        for (int arm = 0; arm < estimates.length; arm++) {
            estimates[arm] = model.estimate(knowledge.arm(arm), budget);
        }
        this.warm = Arrays.stream(active).filter(arm -> estimates[arm] != null).toArray();
        this.known = Arrays.stream(warm)
                .filter(arm -> knowledge.rememberedLosses(arm) >= 1)
                .toArray();
        this.posteriors = model.posteriors(knowledge);
        this.estimated = Instance.of(arm -> estimates[arm], active, budget);
    }

    public @Nullable Profile estimate(int arm) {
        return estimates[arm];
    }

    /** Null for an arm that is retired, forgotten or still warming up. */
    public @Nullable Draws draws(int arm) {
        return Arrays.binarySearch(known, arm) < 0 ? null : drawn(arm);
    }

    /** The instance that the estimates describe; null until some active arm is warm. */
    public @Nullable Instance estimated() {
        return estimated;
    }

    /** The warm active arm that the rule prefers by the estimates. */
    public @Nullable Integer recommendedArm() {
        return recommendedAmong(active);
    }

    public @Nullable Integer recommendedAmong(int[] arms) {
        Integer best = null;
        for (int arm : arms) {
            if (estimates[arm] != null
                    && (best == null
                            || budget.prefers(requireNonNull(estimates[arm]), requireNonNull(estimates[best])))) {
                best = arm;
            }
        }
        return best;
    }

    /** The posterior probability that some active arm is within budget. Arms are independent. */
    public @Nullable Double probability() {
        return probability(recipe -> drawn(recipe.arm()).shareWithin(budget));
    }

    /** The same, for a caller that has its own way to an arm's share of draws within budget. */
    public @Nullable Double probability(ToDoubleFunction<Draws.Recipe> shareWithin) {
        if (known.length == 0) {
            return null;
        }
        double none = 1;
        for (int i = 0; i < known.length && none > 0; i++) {
            none *= 1 - shareWithin.applyAsDouble(recipe(known[i]));
        }
        return 1 - none;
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
            double spike = Arrays.stream(warm)
                    .mapToDouble(knowledge::largestSpike)
                    .max()
                    .orElseThrow();
            return Arrays.stream(warm)
                    .anyMatch(arm -> hasTailLosses(arm, VOUCHING_TAIL_LOSSES) && withstands(arm, spike));
        }
        return probability < 1 - CONFIDENT_PROBABILITY && known.length == active.length;
    }

    private boolean hasTailLosses(int arm, double needed) {
        // The slack keeps 10 / (1 - 0.9), which is just above 100 in doubles, from asking for 101.
        return knowledge.rememberedLosses(arm) * budget.tail().share() > needed - 1e-9;
    }

    /** Whether the arm is clearly within budget, and would stay so if its next loss were such a spike. */
    private boolean withstands(int arm, double spike) {
        if (drawn(arm).shareWithin(budget) <= CONFIDENT_PROBABILITY) {
            return false;
        }
        Knowledge stressed = knowledge.copyOf(arm);
        stressed.observe(0, knowledge.arm(arm).moments().mean() + spike);
        Draws.Recipe recipe =
                new Draws.Recipe(model.posteriors(stressed).apply(0), budget, effort.draws(), effort.seed(), arm);
        return effort.source().apply(recipe).shareWithin(budget) > CONFIDENT_PROBABILITY;
    }

    /** By arm, the chance that the next unrestricted draw goes to it: a cold arm's is its even share. */
    public double[] selectionProbabilities() {
        return selectionProbabilities(winner -> null);
    }

    /** The same, when some winners have to give the round to other arms. */
    public double[] selectionProbabilities(IntFunction<@Nullable Detour> detourAround) {
        @Nullable Detour[] detours = new Detour[estimates.length];
        Arrays.stream(active).forEach(arm -> detours[arm] = detourAround.apply(arm));
        // In units of one active arm's even share of one draw.
        long[] wins = new long[estimates.length];
        Dice dice = new Dice().key(effort.seed(), 0);
        int[] cold = Arrays.stream(active).filter(arm -> estimates[arm] == null).toArray();
        for (int index = 0; index < effort.draws(); index++) {
            if (warm.length > 0) {
                wins[servedFor(winner(warm, index, dice), detours, index, dice)] += warm.length;
            }
            int standIn = -1;
            for (int arm : cold) {
                // Every cold arm has the same way round, which is drawn once.
                standIn = standIn < 0 && detours[arm] != null ? servedFor(arm, detours, index, dice) : standIn;
                wins[detours[arm] == null ? arm : standIn]++;
            }
        }
        return Arrays.stream(wins)
                .mapToDouble(won -> (double) won / ((long) effort.draws() * active.length))
                .toArray();
    }

    private int servedFor(int winner, @Nullable Detour[] detours, int index, Dice dice) {
        Detour detour = detours[winner];
        return detour == null ? winner : winner(detour.arms(), index, dice);
    }

    private int winner(int[] arms, int index, Dice dice) {
        Rule rule = new Rule(budget, dice);
        for (int arm : arms) {
            drawn(arm).offer(index, arm, rule);
        }
        return rule.choice().arm();
    }

    private Draws drawn(int arm) {
        Draws drawn = draws[arm];
        if (drawn == null) {
            drawn = effort.source().apply(recipe(arm));
            draws[arm] = drawn;
        }
        return drawn;
    }

    private Draws.Recipe recipe(int arm) {
        return new Draws.Recipe(posteriors.apply(arm), budget, effort.draws(), effort.seed(), arm);
    }
}
