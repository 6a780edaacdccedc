package dev.tailbound.bandit;

import dev.tailbound.bandit.evidence.Evidence;
import dev.tailbound.bandit.evidence.MetricEvidence;
import dev.tailbound.bandit.evidence.Notes;
import dev.tailbound.bandit.evidence.Values;
import dev.tailbound.bandit.load.LatestCalls;
import dev.tailbound.bandit.risk.Profile;
import dev.tailbound.bandit.rule.Standings;
import dev.tailbound.bandit.safeguard.Incident;
import dev.tailbound.bandit.safeguard.RestrictedCalls;
import dev.tailbound.bandit.safeguard.Safeguards;
import dev.tailbound.bandit.traffic.Failures;
import dev.tailbound.bandit.traffic.Traffic;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Every way in which a learner's evidence changes. Methods that return a boolean say whether the evidence has restarted. */
public final class Updater {
    private final List<MetricEvidence> metrics;
    private final Traffic traffic;
    private final Standings standings;
    private final Safeguards safeguards;

    private final Notes notes;
    private final Changes changes;
    private Predicate<Incident> isExplained = any -> false;

    Updater(
            List<MetricEvidence> metrics,
            Traffic traffic,
            Standings standings,
            Safeguards safeguards,
            Notes notes,
            Changes changes) {
        this.notes = notes;

        this.metrics = metrics;
        this.traffic = traffic;
        this.standings = standings;
        this.safeguards = safeguards;
        this.changes = changes;
    }

    /** Learns from live values that the traffic has counted. */
    public boolean add(int arm, long round, Values values) {
        boolean isIncident = false;
        for (int metric : values.metrics()) {
            isIncident |= note(safeguards.observe(arm, metric, round, values.get(metric)));
        }
        markChanged(arm);
        return isIncident;
    }

    /** Learns nothing from a value that the traffic has counted. */
    public void skip(int arm, int metric) {
        metrics.get(metric).disregard(arm);
        markChanged(arm);
    }

    /** Learns after all from values that were set aside. */
    public boolean addSkipped(int arm, long round, Values values) {
        Arrays.stream(values.metrics()).forEach(metric -> metrics.get(metric).reconsider(arm));
        return add(arm, round, values);
    }

    /** Takes the arm to be down since these calls, which have been counted. Needs safeguards. */
    public boolean declareOutage(int arm, List<Values> calls, @Nullable Profile[] before) {
        boolean isIncident = false;
        for (int metric = 0; metric < metrics.size(); metric++) {
            Evidence latest = Evidence.ofMetric(calls, metric);
            isIncident |= latest.count() > 0 && note(safeguards.declareOutage(arm, metric, latest, before[metric]));
        }
        markChanged(arm);
        return isIncident;
    }

    /** Takes in past values, by metric, which belong to no decision and show no change. */
    public void learn(List<MetricEvidence> history) {
        IntStream.range(0, metrics.size()).forEach(metric -> metrics.get(metric).observeAll(history.get(metric)));
        IntStream.range(0, standings.arms())
                .filter(arm ->
                        history.stream().anyMatch(metric -> metric.arm(arm).count() > 0))
                .forEach(arm -> {
                    traffic.addImported(arm, history.get(0).arm(arm).count());
                    safeguards.noteImport(arm);
                    markChanged(arm);
                });
    }

    /** Gives each arm a 0 in the error metric for every loss that came without it. */
    public void fillErrorMetricWithZeros() {
        int metric = standings.goal().errorMetric();
        for (int arm = 0; arm < standings.arms() && metric > 0; arm++) {
            double missing =
                    metrics.get(0).rememberedLosses(arm) - metrics.get(metric).rememberedLosses(arm);
            if (missing >= 1) {
                Evidence zeros = new Evidence();
                zeros.add(0, missing);
                metrics.get(metric).borrow(arm, zeros);
                markChanged(arm);
            }
        }
    }

    /** For failures among past values. */
    public void countFailures(int arm, Failures failures) {
        notes.open(arm, Failures.NOTE).addAll(failures);
        markChanged(arm);
    }

    /** From now on the metric's evidence is this part of what it was. */
    public void keepOnly(int arm, int metric, Evidence part) {
        metrics.get(metric).restart(arm, part);
        safeguards.noteImport(arm);
        markChanged(arm);
    }

    /** Forgets the arm's evidence, so that it warms up again. Its counts stay. */
    public void reset(int arm) {
        restartFrom(arm, metric -> new Evidence());
        notes.remove(arm, RestrictedCalls.NOTE);

        Failures.of(notes, arm).forgetEvidence();
    }

    /** The arm starts afresh from this part of its calls, by metric, because the others have been found to mislead. */
    public void restartFrom(int arm, IntFunction<Evidence> part) {
        IntStream.range(0, metrics.size()).forEach(metric -> metrics.get(metric).restart(arm, part.apply(metric)));
        safeguards.noteReset(arm);
        notes.remove(arm, LatestCalls.NOTE);
        markChanged(arm);
    }

    public void explainIncidentsBy(Predicate<Incident> explanation) {
        isExplained = explanation;
    }

    /** To be called before anything else happens under the new half-life. */
    public void changeHalfLife(double halfLife) {
        metrics.forEach(metricEvidence -> metricEvidence.changeHalfLife(halfLife));
        IntStream.range(0, standings.arms()).forEach(changes::include);
    }

    public void markAllChanged() {
        IntStream.range(0, standings.arms()).forEach(this::markChanged);
    }

    void markChanged(int arm) {
        standings.invalidate(arm);
        changes.include(arm);
        changes.mark();
    }

    private boolean note(@Nullable Incident incident) {
        if (incident == null) {
            return false;
        }
        notes.remove(incident.arm(), LatestCalls.NOTE);
        return isExplained.test(incident) || changes.add(incident);
    }
}
