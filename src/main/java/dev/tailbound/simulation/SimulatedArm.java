package dev.tailbound.simulation;

import dev.tailbound.bandit.posterior.Dice;
import dev.tailbound.bandit.risk.Discrete;
import dev.tailbound.bandit.risk.Distribution;
import dev.tailbound.bandit.risk.Gaussian;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An arm whose losses are Gaussian, or else drawn with replacement from samples. */
record SimulatedArm(String key, @Nullable Gaussian gaussian, List<Double> samples) {
    Distribution truth() {
        return gaussian != null
                ? gaussian
                : Discrete.of(samples.stream().mapToDouble(Double::doubleValue).toArray());
    }

    double draw(Dice dice) {
        return gaussian != null
                ? gaussian.mean() + gaussian.stdDev() * dice.normal()
                : samples.get(dice.below(samples.size()));
    }
}
