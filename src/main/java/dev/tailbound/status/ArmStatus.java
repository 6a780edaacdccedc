package dev.tailbound.status;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.tailbound.bandit.assessment.ArmClass;
import dev.tailbound.bandit.assessment.Assessment;
import dev.tailbound.bandit.evidence.MetricEvidence;
import dev.tailbound.bandit.evidence.Percentiles;
import dev.tailbound.bandit.experiment.CallerView;
import dev.tailbound.bandit.experiment.Health;
import dev.tailbound.bandit.load.Loads;
import dev.tailbound.bandit.risk.Rank;
import dev.tailbound.bandit.traffic.Failures;
import dev.tailbound.bandit.traffic.Traffic;
import dev.tailbound.experiment.Experiment;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The mean, the risk and their intervals are the loss's. The probability and the class cover every budget. */
public record ArmStatus(
        String key,
        boolean active,
        @Nullable Health health,
        long decisions,
        long losses,
        long pending,
        long imported,
        long timedOut,
        long cancelled,
        long evidence,
        boolean enoughEvidence,
        boolean proven,
        @Nullable Double mean,
        @Nullable List<Double> meanInterval,
        @Nullable Double stdDev,
        @Nullable Double risk,
        @Nullable List<Double> riskInterval,
        @Nullable Double feasibleProbability,
        double selectionProbability,
        @JsonProperty("class") @Nullable ArmClass armClass,
        @Nullable String ruledOutBy,
        Map<String, MetricStatus> metrics,
        @Nullable Integer inFlight,
        @Nullable List<Loads.Point> loadCurve,
        long failed,
        @Nullable Double failureRate,
        Percentiles percentiles,
        @Nullable Double recentShare) {
    static ArmStatus of(Viewpoint view, Assessment assessment, int arm, double selectionProbability) {
        Experiment experiment = view.state().experiment();
        CallerView caller = view.caller();
        boolean active = experiment.arms().get(arm).isActive();

        Traffic.Counts counts = caller.traffic().of(arm);
        MetricEvidence metricEvidence = assessment.standings().evidence(0);
        Loads loads = caller.learners().loads();
        MetricStatus loss = MetricStatus.of(assessment, loads, arm, 0);
        List<String> names = experiment.aim().metrics();
        Map<String, MetricStatus> metrics = new LinkedHashMap<>();
        IntStream.range(1, names.size())
                .forEach(metric -> metrics.put(names.get(metric), MetricStatus.of(assessment, loads, arm, metric)));
        Rank rank = assessment.standings().rank(arm);

        return new ArmStatus(
                experiment.armName(arm),
                active,
                active ? caller.health().of(arm) : null,
                counts.decisions(),
                counts.losses(),
                counts.pending(),
                counts.imported(),
                counts.timedOut(),
                counts.cancelled(),
                Math.round(metricEvidence.rememberedLosses(arm)),
                assessment.hasEnoughEvidence(arm),
                assessment.standings().isProven(arm),
                loss.mean(),
                loss.meanInterval(),
                metricEvidence.arm(arm).moments().stdDev(),
                loss.risk(),
                loss.riskInterval(),
                assessment.probability(arm),
                selectionProbability,
                active ? assessment.classOf(arm) : null,
                rank == null || rank.isWithinBudget() ? null : names.get(rank.missedMetric()),
                metrics,
                caller.common().settings().safeguards()
                        ? caller.common().unanswered().inFlight(arm)
                        : null,
                loss.loadCurve(),
                Failures.of(caller.own().notes(), arm).count(),
                Failures.of(caller.decider().notes(), arm)
                        .shareOfEvidence(metricEvidence.arm(arm).summary()),
                Percentiles.of(metricEvidence.arm(arm).summary()),
                view.recentShare(arm));
    }
}
