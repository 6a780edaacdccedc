package dev.tailbound.bandit.posterior;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tailbound.bandit.Exact;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RoughGammasTest {
    /** A Gamma's mean and variance both equal its shape, and so do those of a sum of independent ones. */
    @ParameterizedTest
    @ValueSource(doubles = {0.3, 1, 2, 5.5, 4000})
    void theyHaveAGammasMomentsAndAreUncorrelated(double shape) {
        double[] shapes = new double[65];
        Arrays.fill(shapes, shape);
        RoughGammas gammas = new RoughGammas(shapes);
        Dice dice = new Dice().key(1, 1);

        double[] sums = IntStream.range(0, 20_000)
                .mapToDouble(draw -> Arrays.stream(gammas.draw(dice)).sum())
                .toArray();

        assertThat(Exact.mean(sums)).isCloseTo(65 * shape, withinPercentage(0.5));
        assertThat(Exact.sampleVariance(sums)).isCloseTo(65 * shape, withinPercentage(5));
    }
}
