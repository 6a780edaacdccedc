package dev.tailbound.simulation;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.evidence.MetricEvidence;
import dev.tailbound.bandit.evidence.Moments;
import dev.tailbound.bandit.experiment.Learners;
import dev.tailbound.bandit.posterior.Dice;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.Gaussian;
import dev.tailbound.bandit.risk.Goal;
import dev.tailbound.bandit.risk.Profile;
import dev.tailbound.bandit.risk.Tail;
import dev.tailbound.bandit.rule.Choice;
import dev.tailbound.bandit.rule.Reason;
import dev.tailbound.bandit.rule.Rule;
import dev.tailbound.bandit.rule.WarmUp;
import dev.tailbound.bandit.traffic.Call;
import dev.tailbound.bandit.traffic.Traffic;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The paper's two baselines, which put confidence bounds around a plug-in Gaussian risk. The paper prints neither index,
 * so both are reconstructions.
 */
final class BoundPlayer implements Player {
    private final Index index;
    private final Budget budget;
    private final Learners learners;
    private final int[] arms;
    private final WarmUp warmUp;
    private final Dice dice;

    interface Index {
        /** Offers an arm to the rule, and returns the lower bound on its risk. */
        double offer(Rule rule, int arm, Profile estimate, long losses, long round);
    }

    BoundPlayer(Index index, World world, long seed) {
        this.index = index;
        this.budget = world.budget();
        this.arms = world.arms();
        this.learners = new Learners(world.plainSettings(seed));
        this.warmUp = new WarmUp(1, seed);
        this.dice = new Dice().key(seed, 0);
    }

    /** The CVaR-TS rule on lower bounds. It is told the horizon and the largest true standard deviation. */
    static Index rcLcb(World world) {
        double horizon = world.scenario().horizon();
        double stdDev = world.phases().stream()
                .flatMap(phase -> phase.arms().stream())
                .mapToDouble(Phase.Truth::stdDev)
                .max()
                .orElseThrow();
        double meanWidth = stdDev * Math.sqrt(4 * Math.log(horizon));
        double riskWidth = stdDev
                * Math.sqrt(8 * Math.log(6 * horizon * horizon))
                / world.budget().tailShare();
        return (rule, arm, estimate, losses, round) -> {
            double lowRisk = estimate.risk() - riskWidth / Math.sqrt((double) losses);
            rule.offer(arm, estimate.mean() - meanWidth / Math.sqrt((double) losses), lowRisk);
            return lowRisk;
        };
    }

    /** Plays the lowest upper bound on risk, whatever the budget. */
    static Index marab(World world) {
        Tail tail = world.budget().tail();
        return (rule, arm, estimate, losses, round) -> {
            double width = world.scenario().marabC() * Math.sqrt(Math.log(inTail(round, tail)) / inTail(losses, tail));
            rule.offer(arm, estimate.risk() + width, estimate.risk() + width);
            return estimate.risk() - width;
        };
    }

    /** The slack keeps 20 * (1 - 0.95), which is just above 1 in doubles, from rounding up to 2. */
    private static double inTail(long count, Tail tail) {
        return Math.ceil(count * tail.share() - 1e-9);
    }

    @Override
    public Learners learners() {
        return learners;
    }

    @Override
    public Call play(@Nullable String segment, long now) {
        Learner learner = learners.common();
        Choice choice = choose(learner.losses(), learner.traffic());
        learner.traffic().noteDraw(choice.reason());
        return learners.everyone().serve(choice.arm(), Call.Kind.OPEN, null);
    }

    /** The reason says whether this round found the instance feasible. */
    private Choice choose(MetricEvidence metricEvidence, Traffic traffic) {
        long round = traffic.rounds() + 1;
        Choice cold = warmUp.choose(arm -> warmUp.isCold(List.of(metricEvidence), arm), traffic.served(), arms, round);
        if (cold != null) {
            return cold;
        }
        Rule rule = new Rule(Goal.of(budget), dice);
        boolean feasible = false;
        for (int arm : arms) {
            Moments moments = metricEvidence.arm(arm).moments();
            if (moments.count() > 0) {
                Profile estimate = budget.profileOf(
                        new Gaussian(moments.mean(), Math.sqrt(moments.sumSquares() / moments.weight())));
                feasible |= budget.allows(index.offer(rule, arm, estimate, moments.count(), round));
            }
        }
        return new Choice(rule.choice().arm(), feasible ? Reason.WITHIN_BUDGET : Reason.LEAST_RISK);
    }

    @Override
    public Verdict verdict(@Nullable String segment) {
        return new Verdict(learners.common().traffic().lastDraw(), false);
    }
}
