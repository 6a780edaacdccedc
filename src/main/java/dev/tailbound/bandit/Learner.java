package dev.tailbound.bandit;

import dev.tailbound.bandit.assessment.Assessment;
import dev.tailbound.bandit.assessment.Draws;
import dev.tailbound.bandit.evidence.Knowledge;
import dev.tailbound.bandit.rule.Choice;
import dev.tailbound.bandit.rule.Terms;
import dev.tailbound.bandit.rule.ThompsonSampler;
import dev.tailbound.bandit.traffic.Traffic;
import java.util.BitSet;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * All that one experiment has learned and served. The service and the simulator both drive it, and the same calls always
 * give the same choices. Not thread-safe.
 */
public final class Learner {
    private final Terms terms;
    private final Knowledge knowledge;
    private final Traffic traffic;
    private final BitSet changedArms = new BitSet();
    private @Nullable ThompsonSampler sampler;
    private boolean changed;

    /** One that knows nothing, and forgets nothing. */
    public Learner(Terms terms, int arms) {
        this(terms, new Knowledge(arms, Double.POSITIVE_INFINITY), new Traffic(arms));
    }

    public Learner(Terms terms, Knowledge knowledge, Traffic traffic) {
        this.terms = terms;
        this.knowledge = knowledge;
        this.traffic = traffic;
    }

    public Knowledge knowledge() {
        return knowledge;
    }

    public Traffic traffic() {
        return traffic;
    }

    /** Serves the next round from these arms, which are active and ascending. */
    public Choice decide(int[] candidates) {
        if (sampler == null) {
            sampler = new ThompsonSampler(terms.model(), terms.budget(), knowledge, terms.seed());
        }
        Choice choice = sampler.choose(traffic.served(), candidates, traffic.rounds() + 1);
        if (candidates.length == terms.activeArms().length) {
            traffic.noteDraw(choice.reason());
        }
        return count(choice);
    }

    /** Serves the next round as someone else has chosen. */
    public Choice serve(Choice choice) {
        traffic.noteDraw(choice.reason());
        return count(choice);
    }

    /** Takes in the loss of one of the arm's pending decisions. */
    public void settle(int arm, double loss, boolean byTimeout) {
        traffic.settle(arm, loss, byTimeout);
        knowledge.observe(arm, loss);
        markChanged(arm);
    }

    /** Takes in past losses, which belong to no decision. */
    public void learn(Knowledge history) {
        knowledge.observeAll(history);
        for (int arm = 0; arm < history.arms(); arm++) {
            if (history.arm(arm).count() > 0) {
                traffic.addImported(arm, history.arm(arm).count());
                markChanged(arm);
            }
        }
    }

    /** @param source {@link Draws.Recipe#draw}, or a cache in front of it */
    public Assessment assess(int draws, Function<Draws.Recipe, Draws> source) {
        return new Assessment(
                terms.model(),
                terms.budget(),
                knowledge,
                terms.activeArms(),
                new Assessment.Effort(draws, terms.seed(), source));
    }

    /** Whether anything has happened since {@link #markStored}. */
    public boolean hasChanges() {
        return changed;
    }

    /** The arms whose evidence or losses have changed since then. */
    public IntStream changedArms() {
        return changedArms.stream();
    }

    /** Also lets go of the posteriors, which would double the memory of a learner at rest. */
    public void markStored() {
        changed = false;
        changedArms.clear();
        sampler = null;
    }

    private Choice count(Choice choice) {
        traffic.serve(choice.arm());
        changed = true;
        return choice;
    }

    private void markChanged(int arm) {
        changedArms.set(arm);
        changed = true;
    }
}
