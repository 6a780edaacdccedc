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
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One caller's standings, which rest on uncrowded calls, as the load changes them. */
public final class LoadEffects {
    /** One more call also slows the others. Without a charge for that, the best arm fills until it is as slow as the next. */
    private static final double SURCHARGE = 2;

    private final Loads loads;
    private final Standings usual;

    /** A segment that is alone has figures of its own, and takes only the rise from a curve. */
    private final boolean isAlone;

    LoadEffects(Loads loads, Standings usual, boolean isAlone) {
        this.loads = loads;
        this.usual = usual;
        this.isAlone = isAlone;
    }

    /** With each crowded arm as its next call would find it. */
    public Standings standingsAtLoad() {
        Map<Integer, @Nullable Profile[]> crowded = new HashMap<>();
        loads.armsWithCurves().forEach(arm -> {
            int load = loads.next(arm);
            for (int metric = 0; metric < usual.goal().metrics(); metric++) {
                CurveFit fit = loads.fit(arm, metric);
                if (fit != null && fit.isCrowdedAt(load)) {
                    crowded.computeIfAbsent(arm, absent -> usual.profiles(arm).clone())[metric] =
                            expected(arm, metric, fit, load);
                }
            }
        });
        crowded.values().removeIf(byMetric -> byMetric[0] == null);
        return usual.withCrowded(crowded);
    }

    /** With each arm that has a curve judged by the calls that it now gets. The notes and the round are the caller's learner's. */
    public Standings standingsAsServed(Notes notes, long round) {
        List<MetricEvidence> served = new ArrayList<>();
        for (int metric = 0; metric < usual.goal().metrics(); metric++) {
            MetricEvidence metricEvidence = usual.evidence(metric);
            for (int arm : loads.armsWithCurves().toArray()) {
                LatestCalls calls = notes.find(arm, LatestCalls.NOTE);
                Evidence latest = calls == null ? null : calls.of(metric, round);
                metricEvidence = latest == null ? metricEvidence : metricEvidence.replacing(arm, latest);
            }
            served.add(metricEvidence);
        }
        return usual.by(served);
    }

    /** Whether the arm has a curve, and meets every budget at its low end. */
    public boolean needsOnlyRoom(int arm) {
        return loads.hasCurve(arm)
                && IntStream.range(0, usual.goal().metrics())
                        .filter(usual.goal()::limits)
                        .allMatch(metric -> {
                            CurveFit fit = isAlone ? null : loads.fit(arm, metric);
                            Budget budget = usual.goal().budget(metric);
                            return usual.isWithinBudget(arm, metric)
                                    || (fit != null
                                            && budget.allows(fit.at(1, budget).risk()));
                        });
    }

    private Profile expected(int arm, int metric, CurveFit fit, int load) {
        Budget budget = usual.goal().budget(metric);
        Profile now = fit.at(load, budget);
        Profile low = fit.at(1, budget);
        Profile own = isAlone ? requireNonNullElse(usual.of(arm, metric), low) : low;
        return new Profile(
                own.mean() + (1 + SURCHARGE) * (now.mean() - low.mean()), own.risk() + (now.risk() - low.risk()));
    }
}
