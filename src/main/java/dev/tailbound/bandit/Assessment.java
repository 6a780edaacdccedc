package dev.tailbound.bandit;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** What the posteriors say at one moment: the estimates, and how likely it is that some arm is within budget. */
public final class Assessment {
    /** Draws per arm for the status: a probability is then good to about 0.016. */
    public static final int DRAWS = 1000;

    private static final double CONFIDENT_PROBABILITY = 0.95;
    private static final double CONFIDENT_TAIL_LOSSES = 10;

    private final Knowledge knowledge;
    private final Budget budget;
    private final int[] active;
    private final int[] warm;
    private final Effort effort;
    private final @Nullable Profile[] estimates;
    private final @Nullable Draws[] draws;
    private final @Nullable Instance estimated;

    /**
     * How the posteriors are sampled.
     *
     * @param source {@link Draws.Recipe#draw}, or a cache in front of it
     */
    public record Effort(int draws, long seed, Function<Draws.Recipe, Draws> source) {}

    public Assessment(Model model, Budget budget, Knowledge knowledge, int[] active, Effort effort) {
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
        IntFunction<Posterior> posteriors = model.posteriors(knowledge);
        for (int arm : warm) {
            Draws.Recipe recipe = new Draws.Recipe(posteriors.apply(arm), budget, effort.draws(), effort.seed(), arm);
            draws[arm] = effort.source().apply(recipe);
        }
        this.estimated = Instance.of(arm -> estimates[arm], active, budget);
    }

    public @Nullable Profile estimate(int arm) {
        return estimates[arm];
    }

    /** Null for an arm that is retired or still warming up. */
    public @Nullable Draws draws(int arm) {
        return draws[arm];
    }

    /** The instance that the estimates describe; null until some active arm is warm. */
    public @Nullable Instance estimated() {
        return estimated;
    }

    /** The posterior probability that some active arm is within budget. Arms are independent. */
    public @Nullable Double probability() {
        if (warm.length == 0) {
            return null;
        }
        double none = 1;
        for (int arm : warm) {
            none *= 1 - requireNonNull(draws[arm]).shareWithin(budget);
        }
        return 1 - none;
    }

    public @Nullable Boolean flag() {
        Double probability = probability();
        return probability == null ? null : probability >= 0.5;
    }

    /** A bootstrap is sure of a tail that it has never seen, so a clear probability alone is not enough. */
    public boolean isConfident() {
        Double probability = probability();
        if (probability == null || estimated == null) {
            return false;
        }
        int recommended = estimated.optimalArm();
        double losses = knowledge.arm(recommended).moments().weight() * knowledge.retained(recommended);
        // The slack keeps 10 / (1 - 0.9), which is just above 100 in doubles, from asking for 101.
        if (losses * budget.tail().share() < CONFIDENT_TAIL_LOSSES - 1e-9) {
            return false;
        }
        boolean everyArmSeen = warm.length == active.length;
        return probability > CONFIDENT_PROBABILITY || (probability < 1 - CONFIDENT_PROBABILITY && everyArmSeen);
    }

    /** By arm, the chance that the next unrestricted decision goes to it: a cold arm's is its even share. */
    public double[] selectionProbabilities() {
        double[] shares = new double[estimates.length];
        for (int arm : active) {
            shares[arm] = estimates[arm] == null ? 1.0 / active.length : 0;
        }
        int[] wins = new int[estimates.length];
        Dice dice = new Dice().key(effort.seed(), 0);
        for (int index = 0; index < effort.draws() && warm.length > 0; index++) {
            Rule rule = new Rule(budget, dice);
            for (int arm : warm) {
                requireNonNull(draws[arm]).offer(index, arm, rule);
            }
            wins[rule.choice().arm()]++;
        }
        for (int arm : warm) {
            shares[arm] = (double) wins[arm] * warm.length / ((long) effort.draws() * active.length);
        }
        return shares;
    }
}
