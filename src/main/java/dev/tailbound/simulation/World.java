package dev.tailbound.simulation;

import static java.util.Objects.requireNonNull;

import dev.tailbound.bandit.assessment.Instance;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.Distribution;
import dev.tailbound.bandit.risk.Profile;
import java.util.List;
import java.util.stream.IntStream;

/** The truth about a scenario's arms, which the policies have to learn and are judged by. */
final class World {
    private final Scenario scenario;
    private final Budget budget;
    private final List<Distribution> truths;
    private final List<Profile> profiles;
    private final Instance instance;

    World(Scenario scenario) {
        this.scenario = scenario;
        this.budget = scenario.measure().budget(scenario.alpha(), scenario.tau());
        this.truths = scenario.arms().stream().map(SimulatedArm::truth).toList();
        this.profiles = truths.stream().map(budget::profileOf).toList();
        this.instance = requireNonNull(
                Instance.of(profiles::get, IntStream.range(0, profiles.size()).toArray(), budget));
    }

    Scenario scenario() {
        return scenario;
    }

    Budget budget() {
        return budget;
    }

    Instance instance() {
        return instance;
    }

    int[] arms() {
        return IntStream.range(0, profiles.size()).toArray();
    }

    Profile profile(int arm) {
        return profiles.get(arm);
    }

    double stdDev(int arm) {
        return Math.sqrt(truths.get(arm).variance());
    }

    boolean isOverBudget(int arm) {
        return !budget.allows(profiles.get(arm).risk());
    }
}
