package dev.tailbound.simulation;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.tailbound.bandit.assessment.Instance;
import dev.tailbound.bandit.posterior.Model;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.Goal;
import dev.tailbound.bandit.risk.Profile;
import dev.tailbound.bandit.rule.LearnerSettings;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The truth about a scenario's arms, which the policies have to learn and are judged by. Where no round is named, it is
 * the truth at the horizon.
 */
final class World {
    private final Scenario scenario;
    private final Goal goal;
    /** By their first round. */
    private final NavigableMap<Integer, Phase> phases = new TreeMap<>();

    private final Phase last;

    World(Scenario scenario) {
        this.scenario = scenario;
        this.goal = scenario.aimOrPlain().goal(scenario.measure().budget(scenario.alpha(), scenario.tau()));
        Map<Integer, Map<Integer, SimulatedArm>> changesByRound = new TreeMap<>();
        for (int arm = 0; arm < scenario.arms().size(); arm++) {
            for (SimulatedArm.Change change : scenario.arms().get(arm).course()) {
                changesByRound
                        .computeIfAbsent(change.round(), round -> new HashMap<>())
                        .put(arm, change.to());
            }
        }
        Phase.Truth[] truths = new Phase.Truth[scenario.arms().size()];
        changesByRound.forEach((round, changed) -> {
            changed.forEach((arm, to) -> truths[arm] = Phase.Truth.of(
                    to, goal, requireNonNullElse(scenario.conditionsOrNone().failureLoss(), 0.0)));
            phases.put(round, Phase.of(List.of(truths), goal));
        });
        this.last = at(scenario.horizon());
    }

    Scenario scenario() {
        return scenario;
    }

    Goal goal() {
        return goal;
    }

    Budget budget() {
        return goal.budget(0);
    }

    /** For a policy that uses a learner only to keep its counts and its evidence of the loss. */
    LearnerSettings plainSettings(long seed) {
        return new LearnerSettings(Model.PAPER, Goal.of(budget()), seed, false, arms().length, Map.of());
    }

    Phase at(int round) {
        return requireNonNull(phases.floorEntry(round)).getValue();
    }

    Collection<Phase> phases() {
        return phases.values();
    }

    Instance instance() {
        return last.instance();
    }

    int[] arms() {
        return IntStream.range(0, last.arms().size()).toArray();
    }

    /** By metric. */
    List<Profile> profiles(int arm) {
        return last.arms().get(arm).profiles();
    }

    double stdDev(int arm) {
        return last.arms().get(arm).stdDev();
    }

    boolean isOverBudget(int arm) {
        return last.isOverBudget(arm);
    }
}
