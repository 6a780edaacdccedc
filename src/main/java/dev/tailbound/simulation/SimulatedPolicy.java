package dev.tailbound.simulation;

import dev.tailbound.bandit.experiment.Learners;
import dev.tailbound.bandit.posterior.Dice;
import dev.tailbound.bandit.posterior.Model;
import dev.tailbound.bandit.risk.Goal;
import dev.tailbound.bandit.rule.LearnerSettings;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The live policies, and those that exist only for comparison. */
enum SimulatedPolicy {
    CVAR_TS_EMPIRICAL(Model.EMPIRICAL),
    CVAR_TS_GAUSSIAN(Model.GAUSSIAN),
    CVAR_TS_PAPER(Model.PAPER),
    CVAR_TS_PAPER_NARROW(Model.PAPER_NARROW),
    /** What an ordinary bandit product does. Having no budget, it never finds an instance infeasible. */
    MEAN_TS(Model.GAUSSIAN),
    RC_LCB(null),
    MARAB(null),
    /** A load balancer. Its result is kept apart, since older clients would fail on its name in a policy's place. */
    LEAST_CONNECTIONS(null);

    private final @Nullable Model model;

    SimulatedPolicy(@Nullable Model model) {
        this.model = model;
    }

    boolean isFromThePapersAlgorithm() {
        return model == Model.PAPER || model == Model.PAPER_NARROW;
    }

    boolean canBeGuarded() {
        return model != null && this != MEAN_TS;
    }

    /** The cost of one arm's draw, where a Gaussian one is 1. */
    int drawCost() {
        return model == Model.EMPIRICAL ? 20 : 1;
    }

    Player newPlayer(World world, long seed) {
        if (model != null) {
            Scenario scenario = world.scenario();
            boolean hasBudgets = this != MEAN_TS;
            Goal goal = world.goal().map(budget -> hasBudgets ? budget : budget.withTau(Double.POSITIVE_INFINITY));
            Map<String, Double> taus = hasBudgets ? scenario.conditionsOrNone().tauBySegment() : Map.of();
            LearnerSettings settings =
                    new LearnerSettings(model, goal, seed, scenario.guards(this), world.arms().length, taus);
            return new ThompsonPlayer(new Learners(settings), scenario.routing());
        }
        return this == LEAST_CONNECTIONS
                ? new BalancingPlayer(new Learners(world.plainSettings(seed)), new Dice().key(seed, 0))
                : new BoundPlayer(this == RC_LCB ? BoundPlayer.rcLcb(world) : BoundPlayer.marab(world), world, seed);
    }
}
