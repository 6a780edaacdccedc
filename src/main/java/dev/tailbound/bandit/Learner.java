package dev.tailbound.bandit;

import dev.tailbound.bandit.assessment.ClosedRegret;
import dev.tailbound.bandit.evidence.Evidence;
import dev.tailbound.bandit.evidence.MetricEvidence;
import dev.tailbound.bandit.evidence.Notes;
import dev.tailbound.bandit.load.Backlog;
import dev.tailbound.bandit.load.LatestCalls;
import dev.tailbound.bandit.load.UnansweredCalls;
import dev.tailbound.bandit.risk.Rank;
import dev.tailbound.bandit.rule.Choice;
import dev.tailbound.bandit.rule.LearnerSettings;
import dev.tailbound.bandit.rule.Standings;
import dev.tailbound.bandit.rule.ThompsonSampler;
import dev.tailbound.bandit.safeguard.RestrictedCalls;
import dev.tailbound.bandit.safeguard.Watches;
import dev.tailbound.bandit.traffic.Call;
import dev.tailbound.bandit.traffic.Failures;
import dev.tailbound.bandit.traffic.Outcome;
import dev.tailbound.bandit.traffic.Traffic;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What one segment, or all callers in common, have learned and been served. Not thread-safe. */
public final class Learner {
    private final LearnerSettings settings;
    private final List<MetricEvidence> metrics;
    private final Traffic traffic;
    private final Notes notes;
    private final Changes changes = new Changes();
    private final Standings standings;
    private final Watches watches;
    private final UnansweredCalls unanswered;
    private @Nullable ThompsonSampler sampler;

    /** A learner that has no evidence yet. */
    public Learner(LearnerSettings settings, Traffic traffic, Notes notes) {
        this(settings, settings.noEvidence(), traffic, notes);
    }

    /** A learner that knows nothing. */
    public Learner(LearnerSettings settings) {
        this(settings, new Traffic(settings.arms()), new Notes());
    }

    public Learner(LearnerSettings settings, List<MetricEvidence> metrics, Traffic traffic, Notes notes) {
        this.settings = settings;
        this.metrics = metrics;
        this.traffic = traffic;
        this.notes = notes;
        this.standings = new Standings(settings, metrics);
        this.watches = new Watches(settings.safeguards(), standings, changes::add);
        this.unanswered = new UnansweredCalls(settings.safeguards(), traffic, notes, changes::storeWithNextCommit);
        if (settings.safeguards()) {
            metrics.forEach(MetricEvidence::ageExploringAtom);
        }
    }

    public LearnerSettings settings() {
        return settings;
    }

    /** By metric. */
    public List<MetricEvidence> metrics() {
        return metrics;
    }

    public MetricEvidence losses() {
        return metrics.get(0);
    }

    public Evidence evidence(int arm, int metric) {
        return metrics.get(metric).arm(arm);
    }

    public long rounds() {
        return traffic.rounds();
    }

    public Traffic traffic() {
        return traffic;
    }

    public Notes notes() {
        return notes;
    }

    public Standings standings() {
        return standings;
    }

    public Watches watches() {
        return watches;
    }

    public UnansweredCalls unanswered() {
        return unanswered;
    }

    public Changes changes() {
        return changes;
    }

    /** The rule's choice for the next round, among arms that are active and ascending. */
    public Choice draw(int[] arms, Standings atLoad) {
        if (sampler == null) {
            sampler = new ThompsonSampler(settings, metrics);
        }
        IntFunction<@Nullable Rank> fixedRanks = arm -> atLoad.isCrowded(arm) ? atLoad.rank(arm) : null;
        return sampler.choose(atLoad.goal(), traffic.served(), arms, rounds() + 1, fixedRanks);
    }

    /** The next round will probe this arm. */
    public void noteProbe(int arm) {
        watches.noteProbe(arm, traffic.rounds() + 1);
        changes.storeWithNextCommit(arm);
    }

    /** Returns the call's load, or 0 if that is not known. */
    public int countDecision(int arm) {
        int load = unanswered.startCall(arm);
        traffic.serve(arm);
        unanswered.noteDecision(arm);
        changes.requireCommit();
        return load;
    }

    /** Each value must then be added or dropped. The flag says whether it counts in the recent figures. */
    public void countOutcome(Call call, Outcome outcome, boolean countsAsRecent) {
        if (call.isObserved()) {
            traffic.addImported(call.arm(), 1);
        } else {
            traffic.settle(call, outcome, countsAsRecent);
            unanswered.noteReport(call, !outcome.timedOut() && outcome.loss() <= standings.tailLine(call.arm(), 0));
        }
        if (outcome.failed()) {
            notes.findOrCreate(call.arm(), Failures.NOTE).add(outcome);
        }
    }

    public void countCancellation(Call call) {
        traffic.cancel(call.arm());
        unanswered.noteCancellation(call);
        markChanged(call.arm());
    }

    public void add(int arm, int metric, double value) {
        metrics.get(metric).observe(arm, value);
        markChanged(arm);
    }

    /** Counts a value that the evidence learns nothing from. */
    public void drop(int arm, int metric) {
        metrics.get(metric).drop(arm);
        markChanged(arm);
    }

    /** Takes in past values, by metric. They can show no incident, and lack any arm that was added during their upload. */
    public void addHistory(List<MetricEvidence> history) {
        IntStream.range(0, metrics.size()).forEach(metric -> metrics.get(metric).observeAll(history.get(metric)));
        for (int arm = 0; arm < history.get(0).arms(); arm++) {
            int each = arm;
            if (history.stream().anyMatch(metric -> metric.arm(each).count() > 0)) {
                traffic.addImported(arm, history.get(0).arm(arm).count());
                watches.forgetRecentValues(arm);
                markChanged(arm);
            }
        }
    }

    /** Gives each arm a 0 in the error metric, if there is one, for every loss that came without it. */
    public void fillErrorMetricWithZeros() {
        int metric = settings.goal().errorMetric();
        for (int arm = 0; arm < settings.arms() && metric > 0; arm++) {
            double missing =
                    losses().rememberedLosses(arm) - metrics.get(metric).rememberedLosses(arm);
            if (missing >= 1) {
                Evidence zeros = new Evidence();
                zeros.add(0, missing);
                metrics.get(metric).addAll(arm, zeros);
                markChanged(arm);
            }
        }
    }

    /** Forgets the arm's evidence, so that it warms up again. Its counts stay. */
    public void reset(int arm) {
        // The outage's calls keep their cost, which the new evidence will not show.
        if (watches.isDown(arm)) {
            ClosedRegret.close(notes, traffic.served(), standings, standings::profiles, this::markChanged);
        }
        restartFrom(arm, metric -> new Evidence());
        notes.remove(arm, RestrictedCalls.NOTE);
        Failures.of(notes, arm).forgetEvidence();
    }

    /** For a segment's learner, once the segment no longer goes by the common one. */
    public void takeClosedRegretFrom(Learner common) {
        ClosedRegret.handOver(common.notes, common.traffic, notes, traffic);
    }

    /** The arm starts afresh from this part of its values, by metric, because the others have turned out to mislead. */
    public void restartFrom(int arm, IntFunction<Evidence> part) {
        IntStream.range(0, metrics.size()).forEach(metric -> metrics.get(metric).restart(arm, part.apply(metric)));
        markChanged(arm);
        watches.restart(arm, traffic.rounds());
        unanswered.restore(arm, Backlog.startingAt(traffic.rounds(), traffic.served()[arm]));
        notes.remove(arm, LatestCalls.NOTE);
    }

    /** To be called on a restored learner before anything else, with the half-life that it was stored under. */
    public void finishAgeingBy(double formerHalfLife) {
        if (formerHalfLife != settings.halfLife()) {
            metrics.forEach(metric -> metric.finishAgeingBy(formerHalfLife));
            IntStream.range(0, settings.arms()).forEach(changes::storeWithNextCommit);
        }
    }

    /** To be called whenever the arm's evidence, or anything that is stored with it, has changed. */
    public void markChanged(int arm) {
        standings.invalidate(arm);
        changes.storeWithNextCommit(arm);
        changes.requireCommit();
    }

    public void markAllChanged() {
        IntStream.range(0, settings.arms()).forEach(this::markChanged);
    }

    /** This also lets go of the posteriors, which would double the memory of a learner at rest. */
    public void markStored() {
        changes.clear();
        sampler = null;
    }
}
