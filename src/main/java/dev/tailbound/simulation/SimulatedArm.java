package dev.tailbound.simulation;

import dev.tailbound.bandit.posterior.Dice;
import dev.tailbound.bandit.risk.Discrete;
import dev.tailbound.bandit.risk.Distribution;
import dev.tailbound.bandit.risk.Gaussian;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.jspecify.annotations.Nullable;

/**
 * An arm whose losses are Gaussian, or else drawn with replacement from samples.
 *
 * @param changes by ascending round; null in a scenario that an earlier release stored
 * @param metrics those after the loss, each like an arm of its own; null there too
 * @param slots the calls that it serves at once, while the rest wait; null for no limit
 * @param failureRate the share of its calls that fail; null for none
 */
record SimulatedArm(
        String key,
        @Nullable Gaussian gaussian,
        List<Double> samples,
        @Nullable List<Change> changes,
        @Nullable List<SimulatedArm> metrics,
        @Nullable Integer slots,
        @Nullable Double failureRate) {
    private static final int QUANTILES = 1000;

    /** From this round on, the arm is another one. */
    record Change(int round, SimulatedArm to) {}

    /** The samples of all their metrics together. */
    static long samplesIn(Stream<SimulatedArm> arms) {
        return arms.flatMap(SimulatedArm::byMetric)
                .mapToLong(metric -> metric.samples().size())
                .sum();
    }

    /** What it is from the first round, and then from each change. */
    List<Change> course() {
        return Stream.concat(Stream.of(new Change(1, this)), changes == null ? Stream.empty() : changes.stream())
                .toList();
    }

    Distribution truth() {
        return gaussian != null
                ? gaussian
                : Discrete.of(samples.stream().mapToDouble(Double::doubleValue).toArray());
    }

    /** The same if this share of the calls fail, each of which counts as at least that value. */
    Distribution truth(@Nullable Double failing, double failureLoss) {
        if (failing == null) {
            return truth();
        }
        NormalDistribution standard = NormalDistribution.of(0, 1);
        double[] usual = gaussian == null
                ? samples.stream().mapToDouble(Double::doubleValue).sorted().toArray()
                : IntStream.range(0, QUANTILES)
                        .mapToDouble(i -> standard.inverseCumulativeProbability((i + 0.5) / QUANTILES))
                        .map(normal -> gaussian.mean() + gaussian.stdDev() * normal)
                        .toArray();
        NavigableMap<Double, Double> weights = new TreeMap<>();
        for (double loss : usual) {
            weights.merge(loss, 1 - failing, Double::sum);
            weights.merge(Math.max(loss, failureLoss), failing, Double::sum);
        }
        return Discrete.of(weights);
    }

    /** The same arm, but with the other's losses until its first change. */
    SimulatedArm startingAs(SimulatedArm other) {
        return new SimulatedArm(key, other.gaussian, other.samples, changes, metrics, slots, failureRate);
    }

    /** Itself for the loss, and then its other metrics. */
    Stream<SimulatedArm> byMetric() {
        return Stream.concat(Stream.of(this), metrics == null ? Stream.empty() : metrics.stream());
    }

    /** One call. Its metrics are independent. */
    double[] draw(Dice dice) {
        return metrics == null || metrics.isEmpty()
                ? new double[] {drawOne(dice)}
                : byMetric().mapToDouble(metric -> metric.drawOne(dice)).toArray();
    }

    private double drawOne(Dice dice) {
        return gaussian != null
                ? gaussian.mean() + gaussian.stdDev() * dice.normal()
                : samples.get(dice.below(samples.size()));
    }
}
