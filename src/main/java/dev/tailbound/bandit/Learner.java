package dev.tailbound.bandit;

import static java.util.Objects.requireNonNull;

import dev.tailbound.bandit.assessment.Assessment;
import dev.tailbound.bandit.assessment.Draws;
import dev.tailbound.bandit.evidence.Evidence;
import dev.tailbound.bandit.evidence.Knowledge;
import dev.tailbound.bandit.risk.Goal;
import dev.tailbound.bandit.risk.Profile;
import dev.tailbound.bandit.rule.Choice;
import dev.tailbound.bandit.rule.Detour;
import dev.tailbound.bandit.rule.Reason;
import dev.tailbound.bandit.rule.Safeguard;
import dev.tailbound.bandit.rule.Standings;
import dev.tailbound.bandit.rule.Terms;
import dev.tailbound.bandit.rule.ThompsonSampler;
import dev.tailbound.bandit.safeguard.Health;
import dev.tailbound.bandit.safeguard.Incident;
import dev.tailbound.bandit.safeguard.Safeguards;
import dev.tailbound.bandit.safeguard.StoredWatches;
import dev.tailbound.bandit.traffic.Traffic;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * All that one experiment has learned and served. The service and the simulator both drive it, and the same calls always
 * give the same choices. Not thread-safe.
 *
 * <p>A call's {@code values} are by metric: the loss first, and NaN for a metric that was left out.
 */
public final class Learner {
    private final Terms terms;
    private final List<Knowledge> metrics;
    private final Traffic traffic;
    private final Standings standings;
    private final @Nullable Safeguards safeguards;
    private final BitSet changedArms = new BitSet();
    private final List<Incident> incidents = new ArrayList<>();
    private @Nullable ThompsonSampler sampler;
    private boolean changed;

    /** One that knows nothing, and forgets nothing. */
    public Learner(Terms terms, int arms) {
        this(
                terms,
                Knowledge.ofNothing(terms.goal().metrics(), arms, Double.POSITIVE_INFINITY),
                new Traffic(arms),
                StoredWatches.NONE);
    }

    public Learner(Terms terms, List<Knowledge> metrics, Traffic traffic, StoredWatches watches) {
        this.terms = terms;
        this.metrics = metrics;
        this.traffic = traffic;
        this.standings = new Standings(terms, metrics);
        this.safeguards = terms.safeguards() ? new Safeguards(standings, traffic, watches) : null;
        // A watch that starts now must be stored with the next change, or another replica would start it later.
        IntStream.range(0, standings.arms())
                .filter(arm -> terms.safeguards() && watches.of(arm, 0) == null)
                .forEach(changedArms::set);
    }

    public Terms terms() {
        return terms;
    }

    /** By metric. */
    public List<Knowledge> metrics() {
        return metrics;
    }

    /** That of the loss. */
    public Knowledge knowledge() {
        return metrics.get(0);
    }

    public Traffic traffic() {
        return traffic;
    }

    public Standings standings() {
        return standings;
    }

    /** The stored form of what the safeguards keep; null when they are off. */
    public byte @Nullable [] watchOf(int arm, int metric) {
        return safeguards == null ? null : safeguards.toBytes(arm, metric);
    }

    /** Null when the safeguards are off, since nothing then watches the arm. */
    public @Nullable Health health(int arm) {
        return safeguards == null ? null : safeguards.health(arm);
    }

    /** Whether the arm has stopped answering while others do. */
    public boolean isHung(int arm) {
        return safeguards != null && safeguards.isHung(arm);
    }

    public boolean isDown(int arm) {
        return safeguards != null && safeguards.isDown(arm);
    }

    /** Serves the next round from these arms, which are active and ascending. */
    public Choice decide(int[] candidates) {
        return decide(candidates, candidates, terms.goal());
    }

    /** The same, except that only a probe can go to a candidate that is not among the contenders. The goal may have another tau. */
    public Choice decide(int[] candidates, int[] contenders, Goal goal) {
        Choice probe = candidates.length == 1 ? null : dueProbe(candidates, goal);
        if (probe != null) {
            return count(probe);
        }
        Choice drawn = draw(contenders, goal);
        if (contenders.length == terms.activeArms().length
                && goal.budget(0).tau() == terms.budget().tau()) {
            traffic.noteDraw(drawn.reason());
        }
        Detour detour = detour(drawn.arm(), contenders, goal);
        if (detour == null) {
            return count(drawn);
        }
        Choice instead = draw(detour.arms(), goal);
        return count(new Choice(instead.arm(), instead.reason(), detour.safeguard()));
    }

    /** The probe that the next round owes one of these arms, if any. */
    public @Nullable Choice dueProbe(int[] arms, Goal goal) {
        int probed = safeguards == null ? -1 : safeguards.dueProbe(arms, goal, terms.seed());
        return probed < 0 ? null : new Choice(probed, Reason.WARM_UP, Safeguard.PROBE);
    }

    /** Serves the next round as someone else has chosen. */
    public Choice serve(Choice choice) {
        traffic.noteDraw(choice.reason());
        return count(choice);
    }

    /** The same, for a choice that says nothing about this learner's budget. */
    public Choice count(Choice choice) {
        traffic.serve(choice.arm());
        if (safeguards != null && safeguards.noteDecision(choice)) {
            changedArms.set(choice.arm());
        }
        changed = true;
        return choice;
    }

    /** Takes in the values of the pending decision that gave this round to this arm. */
    public void settle(int arm, long round, boolean byTimeout, double... values) {
        countLoss(arm, round, byTimeout, values[0]);
        traffic.noteRecent(values);
        takeIn(arm, round, values);
    }

    /** The counting half of {@link #settle}, to be followed by {@link #takeIn} or {@link #setAside}. */
    public void countLoss(int arm, long round, boolean byTimeout, double loss) {
        traffic.settle(arm, round, loss, byTimeout);
        if (safeguards != null) {
            safeguards.noteReport(arm, round, loss, byTimeout);
        }
    }

    /** Learns from live values that the traffic has counted. */
    public void takeIn(int arm, long round, double... values) {
        for (int metric = 0; metric < values.length; metric++) {
            if (Double.isNaN(values[metric])) {
                continue;
            }
            if (safeguards == null) {
                metrics.get(metric).observe(arm, values[metric]);
            } else {
                note(safeguards.observe(arm, metric, round, values[metric]));
            }
        }
        markChanged(arm);
    }

    /** Learns nothing from values that the traffic has counted. */
    public void setAside(int arm, double[] values) {
        given(values).forEach(metric -> metrics.get(metric).disregard(arm));
        markChanged(arm);
    }

    /** Learns after all from values that were set aside. */
    public void reconsider(int arm, long round, double[] values) {
        given(values).forEach(metric -> metrics.get(metric).reconsider(arm));
        takeIn(arm, round, values);
    }

    /** Takes the arm to be down since these calls, which have been counted. Needs safeguards. */
    public void fallTo(int arm, List<double[]> calls, @Nullable Profile[] before) {
        for (int metric = 0; metric < metrics.size(); metric++) {
            Evidence latest = Evidence.ofMetric(calls, metric);
            if (latest.count() > 0) {
                note(requireNonNull(safeguards).fallTo(arm, metric, latest, before[metric]));
            }
        }
        markChanged(arm);
    }

    /** That pending decision was not used, and will have no loss. */
    public void cancel(int arm, long round) {
        traffic.cancel(arm);
        if (safeguards != null) {
            safeguards.noteCancellation(arm, round);
        }
        markChanged(arm);
    }

    /** Takes in past values, by metric, which belong to no decision and show no change. */
    public void learn(List<Knowledge> history) {
        IntStream.range(0, metrics.size()).forEach(metric -> metrics.get(metric).observeAll(history.get(metric)));
        Knowledge losses = history.get(0);
        for (int arm = 0; arm < losses.arms(); arm++) {
            int each = arm;
            if (history.stream().anyMatch(metric -> metric.arm(each).count() > 0)) {
                traffic.addImported(arm, losses.arm(arm).count());
                markRewritten(arm);
            }
        }
    }

    /** From now on the metric's evidence is this part of what it was. */
    public void keepOnly(int arm, int metric, Evidence part) {
        metrics.get(metric).restart(arm, part);
        markRewritten(arm);
    }

    /** Forgets the arm's evidence, so that it warms up again. Its counts stay. */
    public void reset(int arm) {
        metrics.forEach(knowledge -> knowledge.restart(arm, new Evidence()));
        if (safeguards != null) {
            safeguards.noteReset(arm);
        }
        markChanged(arm);
    }

    /** To be called before anything else happens under the new half-life. */
    public void changeHalfLife(double halfLife) {
        metrics.forEach(knowledge -> knowledge.changeHalfLife(halfLife));
        changedArms.set(0, standings.arms());
    }

    /** The source is {@link Draws.Recipe#draw}, or a cache in front of it. */
    public Assessment assess(int draws, Function<Draws.Recipe, Draws> source) {
        return assess(terms.goal(), draws, source);
    }

    public Assessment assess(Goal goal, int draws, Function<Draws.Recipe, Draws> source) {
        return new Assessment(standings.under(goal), new Assessment.Effort(draws, terms.seed(), source));
    }

    /** Where the safeguards would send a round that this arm had won; null if they would leave it. */
    public @Nullable Detour detour(int winner, int[] candidates, Goal goal) {
        return safeguards == null ? null : safeguards.detour(winner, candidates, goal);
    }

    public void markAllChanged() {
        IntStream.range(0, standings.arms()).forEach(this::markChanged);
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
        return Collections.unmodifiableList(incidents);
    }

    /** Also lets go of the posteriors, which would double the memory of a learner at rest. */
    public void markStored() {
        changed = false;
        changedArms.clear();
        incidents.clear();
        sampler = null;
    }

    private Choice draw(int[] arms, Goal goal) {
        if (sampler == null) {
            sampler = new ThompsonSampler(terms.model(), metrics, terms.seed());
        }
        return sampler.choose(goal, traffic.served(), arms, traffic.rounds() + 1);
    }

    private static IntStream given(double[] values) {
        return IntStream.range(0, values.length).filter(metric -> !Double.isNaN(values[metric]));
    }

    private void note(@Nullable Incident incident) {
        if (incident != null) {
            incidents.add(incident);
        }
    }

    private void markRewritten(int arm) {
        if (safeguards != null) {
            safeguards.noteImport(arm);
        }
        markChanged(arm);
    }

    private void markChanged(int arm) {
        standings.outdate(arm);
        changedArms.set(arm);
        changed = true;
    }
}
