package dev.tailbound.bandit.evidence;

import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The lowest losses of all arms, where a half-forgotten loss counts half. */
final class RememberedLows {
    private RememberedLows() {}

    /** Ascending. There are fewer than {@code count} only while less than that is remembered. */
    static double[] of(MetricEvidence metricEvidence, int count) {
        NavigableMap<Double, Double> candidates = new TreeMap<>();
        double bound = Double.POSITIVE_INFINITY;
        for (int arm = 0; arm < metricEvidence.arms(); arm++) {
            Summary summary = metricEvidence.arm(arm).summary();
            double gathered = 0;
            for (int i = 0; i < summary.size() && summary.mean(i) < bound; i++) {
                double weight = summary.weight(i) * metricEvidence.retained(arm);
                candidates.merge(summary.mean(i), weight, Double::sum);
                gathered += weight;
                bound = gathered >= count ? summary.mean(i) : bound;
            }
        }
        double[] lows = new double[count];
        int found = 0;
        double gathered = 0;
        for (Map.Entry<Double, Double> candidate : candidates.entrySet()) {
            gathered += candidate.getValue();
            while (found < count && gathered >= found + 0.5) {
                lows[found++] = candidate.getKey();
            }
        }
        // Whatever has a posterior needs an atom, even when all of it has faded.
        return found == 0 && !candidates.isEmpty() ? new double[] {candidates.lastKey()} : Arrays.copyOf(lows, found);
    }
}
