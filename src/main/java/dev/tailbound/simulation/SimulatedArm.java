package dev.tailbound.simulation;

import dev.tailbound.bandit.posterior.Dice;
import dev.tailbound.bandit.risk.Discrete;
import dev.tailbound.bandit.risk.Distribution;
import dev.tailbound.bandit.risk.Gaussian;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An arm whose losses are Gaussian, or else drawn with replacement from samples.
 *
 * @param changes by ascending round; null in a scenario that an earlier release stored
 * @param metrics those after the loss, each like an arm of its own; null there too
 */
record SimulatedArm(
        String key,
        @Nullable Gaussian gaussian,
        List<Double> samples,
        @Nullable List<Change> changes,
        @Nullable List<SimulatedArm> metrics) {
    /** From this round on, the arm is another one. */
    record Change(int round, SimulatedArm to) {}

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
