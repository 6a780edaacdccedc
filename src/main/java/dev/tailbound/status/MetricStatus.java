package dev.tailbound.status;

import static java.util.Objects.requireNonNull;

import dev.tailbound.bandit.assessment.Assessment;
import dev.tailbound.bandit.assessment.Draws;
import dev.tailbound.bandit.evidence.Evidence;
import dev.tailbound.bandit.load.Loads;
import dev.tailbound.bandit.risk.Profile;
import dev.tailbound.bandit.rule.Standings;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One metric of one arm. Only one with a budget has a risk and a probability. */
public record MetricStatus(
        long count,
        @Nullable Double mean,
        @Nullable List<Double> meanInterval,
        @Nullable Double risk,
        @Nullable List<Double> riskInterval,
        @Nullable Double probability,
        @Nullable List<Loads.Point> loadCurve) {
    static MetricStatus of(Assessment assessment, Loads loads, int arm, int metric) {
        Standings standings = assessment.standings();
        Evidence evidence = standings.evidence(arm, metric);
        Profile estimate = standings.of(arm, metric);
        Draws draws = assessment.draws(arm, metric);
        boolean isLimited = standings.goal().limits(metric);
        return new MetricStatus(
                evidence.count(),
                evidence.mean(),
                draws == null
                        ? null
                        : ends(draws.meanInterval().including(evidence.moments().mean())),
                estimate == null || !isLimited ? null : estimate.risk(),
                draws == null || !isLimited
                        ? null
                        : ends(draws.riskInterval()
                                .including(requireNonNull(estimate).risk())),
                draws == null || !isLimited ? null : draws.shareWithin(),
                loads.points(arm, metric));
    }

    private static List<Double> ends(Draws.Interval interval) {
        return List.of(interval.low(), interval.high());
    }
}
