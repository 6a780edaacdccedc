package dev.tailbound.bandit.rule;

import dev.tailbound.bandit.evidence.MetricEvidence;
import dev.tailbound.bandit.posterior.Dice;
import dev.tailbound.bandit.posterior.Model;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.Goal;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * What a learner is told, as opposed to what it finds out.
 *
 * @param arms how many there are, the retired ones included
 * @param activeArms their positions, ascending
 * @param halfLife in losses; an infinite one forgets nothing
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed, and read on every decision.
public record LearnerSettings(
        Model model,
        Goal goal,
        long seed,
        boolean safeguards,
        int arms,
        int[] activeArms,
        double halfLife,
        Map<String, Double> tauBySegment) {
    public LearnerSettings {
        goal = safeguards ? goal.map(Budget::withSomeWeightOnTheMean) : goal;
    }

    /** Every arm is active, and nothing is forgotten. */
    public LearnerSettings(Model model, Goal goal, long seed, boolean safeguards, int arms, Map<String, Double> taus) {
        this(model, goal, seed, safeguards, arms, IntStream.range(0, arms).toArray(), Double.POSITIVE_INFINITY, taus);
    }

    /** By metric. */
    public List<MetricEvidence> noEvidence() {
        return MetricEvidence.ofNothing(goal.metrics(), arms, halfLife);
    }

    /** The budget of the loss. */
    public Budget budget() {
        return goal.budget(0);
    }

    /** A segment's learner has a seed and perhaps a tau of its own. It needs safeguards only once the segment is alone. */
    public LearnerSettings ofSegment(String name, boolean isAlone) {
        Goal own = goal.withTau(tauBySegment.getOrDefault(name, budget().tau()));
        long ownSeed = Dice.mix(seed, name.hashCode());
        return new LearnerSettings(model, own, ownSeed, safeguards && isAlone, arms, activeArms, halfLife, Map.of());
    }
}
