package dev.tailbound.bandit.load;

import static java.util.Objects.requireNonNullElse;

import dev.tailbound.bandit.evidence.Evidence;
import dev.tailbound.bandit.evidence.MetricEvidence;
import dev.tailbound.bandit.evidence.Notes;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.Profile;
import dev.tailbound.bandit.rule.Standings;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One caller's standings as the load curves change them.
 *
 * @param uncrowded the standings by the evidence, which has only uncrowded calls
 * @param isAlone whether they are a segment's own, which then takes only the rise from a curve
 */
public record LoadEffects(Loads loads, UnansweredCalls unanswered, Standings uncrowded, boolean isAlone) {
    /** With each crowded arm at the cost of its next call. */
    public Standings standingsAtLoad() {
        Map<Integer, @Nullable Profile[]> crowded = new HashMap<>();
        loads.armsWithCurves().stream().forEach(arm -> {
            int load = unanswered.nextLoad(arm);
            for (int metric = 0; metric < uncrowded.goal().metrics(); metric++) {
                CurveFit fit = loads.fit(arm, metric);
                if (fit != null && fit.isCrowdedAt(load)) {
                    crowded.computeIfAbsent(arm, same -> uncrowded.profiles(arm).clone());
                    crowded.get(arm)[metric] = expected(arm, metric, fit, load);
                }
            }
        });
        crowded.values().removeIf(byMetric -> byMetric[0] == null);
        return uncrowded.withCrowded(crowded);
    }

    /** With each arm that has a curve judged by the calls that it now gets. The notes and the round are the caller's learner's. */
    public Standings standingsAsServed(Notes notes, long round) {
        List<MetricEvidence> served = new ArrayList<>();
        for (int metric = 0; metric < uncrowded.goal().metrics(); metric++) {
            MetricEvidence metricEvidence = uncrowded.evidence(metric);
            for (int arm : loads.armsWithCurves().stream().toArray()) {
                LatestCalls calls = notes.find(arm, LatestCalls.NOTE);
                Evidence latest = calls == null ? null : calls.of(metric, round);
                metricEvidence = latest == null ? metricEvidence : metricEvidence.replacing(arm, latest);
            }
            served.add(metricEvidence);
        }
        return uncrowded.withEvidence(served);
    }

    /** Whether the arm has a curve, and meets every budget at its low end. */
    public boolean needsOnlyRoom(int arm) {
        for (int metric = 0; metric < uncrowded.goal().metrics(); metric++) {
            CurveFit fit = isAlone ? null : loads.fit(arm, metric);
            Budget budget = uncrowded.goal().budget(metric);
            boolean fitsWhenIdle =
                    fit != null && budget.allows(fit.at(1, budget).risk());
            if (uncrowded.goal().limits(metric) && !uncrowded.isWithinBudget(arm, metric) && !fitsWhenIdle) {
                return false;
            }
        }
        return loads.hasCurve(arm);
    }

    private Profile expected(int arm, int metric, CurveFit fit, int load) {
        Budget budget = uncrowded.goal().budget(metric);
        Profile cost = fit.costAt(load, budget);
        Profile low = fit.at(1, budget);
        Profile own = isAlone ? requireNonNullElse(uncrowded.of(arm, metric), low) : low;
        return new Profile(own.mean() + (cost.mean() - low.mean()), own.risk() + (cost.risk() - low.risk()));
    }
}
