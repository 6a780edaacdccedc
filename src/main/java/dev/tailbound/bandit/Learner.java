package dev.tailbound.bandit;

import dev.tailbound.bandit.assessment.Assessment;
import dev.tailbound.bandit.assessment.Draws;
import dev.tailbound.bandit.evidence.Evidence;
import dev.tailbound.bandit.evidence.Knowledge;
import dev.tailbound.bandit.rule.Choice;
import dev.tailbound.bandit.rule.Detour;
import dev.tailbound.bandit.rule.Reason;
import dev.tailbound.bandit.rule.Safeguard;
import dev.tailbound.bandit.rule.Terms;
import dev.tailbound.bandit.rule.ThompsonSampler;
import dev.tailbound.bandit.safeguard.Health;
import dev.tailbound.bandit.safeguard.Incident;
import dev.tailbound.bandit.safeguard.Safeguards;
import dev.tailbound.bandit.traffic.Traffic;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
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
    private final @Nullable Safeguards safeguards;
    private final BitSet changedArms = new BitSet();
    private final List<Incident> incidents = new ArrayList<>();
    private @Nullable ThompsonSampler sampler;
    private boolean changed;

    /** One that knows nothing, and forgets nothing. */
    public Learner(Terms terms, int arms) {
        this(terms, new Knowledge(arms, Double.POSITIVE_INFINITY), new Traffic(arms), arm -> null);
    }

    /** The watches are what {@link #watchOf} gave. */
    public Learner(Terms terms, Knowledge knowledge, Traffic traffic, IntFunction<byte @Nullable []> watches) {
        this.terms = terms;
        this.knowledge = knowledge;
        this.traffic = traffic;
        this.safeguards = terms.safeguards() ? new Safeguards(terms, knowledge, traffic, watches) : null;
        // A watch that starts now must be stored with the next change, or another replica would start it later.
        IntStream.range(0, knowledge.arms())
                .filter(arm -> terms.safeguards() && watches.apply(arm) == null)
                .forEach(changedArms::set);
    }

    public Knowledge knowledge() {
        return knowledge;
    }

    public Traffic traffic() {
        return traffic;
    }

    /** The stored form of what the safeguards keep about the arm; null when they are off. */
    public byte @Nullable [] watchOf(int arm) {
        return safeguards == null ? null : safeguards.toBytes(arm);
    }

    /** Null when the safeguards are off, since nothing then watches the arm. */
    public @Nullable Health health(int arm) {
        return safeguards == null ? null : safeguards.health(arm);
    }

    /** Whether the arm is down, or has stopped answering while others do. */
    public boolean isOutOfOrder(int arm) {
        return safeguards != null && safeguards.isOutOfOrder(arm);
    }

    /** Serves the next round from these arms, which are active and ascending. */
    public Choice decide(int[] candidates) {
        return decide(candidates, candidates);
    }

    /** The same, except that only a probe can go to a candidate that is not among the contenders. */
    public Choice decide(int[] candidates, int[] contenders) {
        int probed = safeguards == null ? -1 : safeguards.dueProbe(candidates);
        if (probed >= 0) {
            return count(new Choice(probed, Reason.WARM_UP, Safeguard.PROBE));
        }
        Choice drawn = draw(contenders);
        if (contenders.length == terms.activeArms().length) {
            traffic.noteDraw(drawn.reason());
        }
        Detour detour = detour(drawn.arm(), contenders);
        if (detour == null) {
            return count(drawn);
        }
        Choice instead = draw(detour.arms());
        return count(new Choice(instead.arm(), instead.reason(), detour.safeguard()));
    }

    /** Serves the next round as someone else has chosen. */
    public Choice serve(Choice choice) {
        traffic.noteDraw(choice.reason());
        return count(choice);
    }

    /** Takes in the loss of the pending decision that gave this round to this arm. */
    public void settle(int arm, long round, double loss, boolean byTimeout) {
        traffic.settle(arm, round, loss, byTimeout);
        if (safeguards != null) {
            safeguards.noteReport(arm, round, loss, byTimeout);
        }
        takeIn(arm, round, loss);
    }

    /** That pending decision was not used, and will have no loss. */
    public void cancel(int arm, long round) {
        traffic.cancel(arm);
        if (safeguards != null) {
            safeguards.noteCancellation(arm, round);
        }
        markChanged(arm);
    }

    /** Takes in a loss that has just happened, but belongs to no decision. */
    public void observe(int arm, double loss) {
        traffic.addImported(arm, 1);
        takeIn(arm, traffic.rounds() + 1, loss);
    }

    /** Takes in past losses, which belong to no decision and show no change. */
    public void learn(Knowledge history) {
        knowledge.observeAll(history);
        for (int arm = 0; arm < history.arms(); arm++) {
            if (history.arm(arm).count() > 0) {
                traffic.addImported(arm, history.arm(arm).count());
                if (safeguards != null) {
                    safeguards.noteImport(arm);
                }
                markChanged(arm);
            }
        }
    }

    /** Forgets the arm's evidence, so that it warms up again. Its counts stay. */
    public void reset(int arm) {
        knowledge.restart(arm, new Evidence());
        if (safeguards != null) {
            safeguards.noteReset(arm);
        }
        markChanged(arm);
    }

    /** To be called before anything else happens under the new half-life. */
    public void changeHalfLife(double halfLife) {
        knowledge.changeHalfLife(halfLife);
        changedArms.set(0, knowledge.arms());
    }

    /** The source is {@link Draws.Recipe#draw}, or a cache in front of it. */
    public Assessment assess(int draws, Function<Draws.Recipe, Draws> source) {
        return new Assessment(
                terms.model(),
                terms.budget(),
                knowledge,
                terms.activeArms(),
                new Assessment.Effort(draws, terms.seed(), source));
    }

    /** By arm, the chance that it gets the next unrestricted decision, unless that is a probe. */
    public double[] selectionProbabilities(Assessment assessment) {
        return assessment.selectionProbabilities(winner -> detour(winner, terms.activeArms()));
    }

    /** Whether anything has happened since {@link #markStored}. */
    public boolean hasChanges() {
        return changed;
    }

    /** The arms whose evidence, losses or watch have changed since then. */
    public IntStream changedArms() {
        return changedArms.stream();
    }

    /** The changes that were noticed since then. */
    public List<Incident> incidents() {
        return List.copyOf(incidents);
    }

    /** Also lets go of the posteriors, which would double the memory of a learner at rest. */
    public void markStored() {
        changed = false;
        changedArms.clear();
        incidents.clear();
        sampler = null;
    }

    private Choice draw(int[] arms) {
        if (sampler == null) {
            sampler = new ThompsonSampler(terms.model(), terms.budget(), knowledge, terms.seed());
        }
        return sampler.choose(traffic.served(), arms, traffic.rounds() + 1);
    }

    private @Nullable Detour detour(int winner, int[] candidates) {
        return safeguards == null ? null : safeguards.detour(winner, candidates);
    }

    private void takeIn(int arm, long round, double loss) {
        if (safeguards == null) {
            knowledge.observe(arm, loss);
        } else {
            Optional.ofNullable(safeguards.observe(arm, round, loss)).ifPresent(incidents::add);
        }
        markChanged(arm);
    }

    private Choice count(Choice choice) {
        traffic.serve(choice.arm());
        if (safeguards != null && safeguards.noteDecision(choice)) {
            changedArms.set(choice.arm());
        }
        changed = true;
        return choice;
    }

    private void markChanged(int arm) {
        changedArms.set(arm);
        changed = true;
    }
}
