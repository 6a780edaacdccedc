package dev.tailbound.bandit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PosteriorTest {
    /** With losses 0, 0, 0, 1, 1 and the atom at 0, the drawn mean is Beta(2, 4): mean 1/3 and variance 2/63. */
    @Test
    void theBootstrapOfACoinIsABeta() {
        double[] means = drawnMeans(Model.EMPIRICAL, 0, 0, 0, 1, 1);

        assertThat(Exact.mean(means)).isCloseTo(1.0 / 3, within(0.002));
        assertThat(Exact.sampleVariance(means)).isCloseTo(2.0 / 63, withinPercentage(2));
    }

    /** For 1 to 9, S is 60 and v is 7.5, so the precision is Gamma(5, 37.5) and the mean's variance is 37.5 / 4 / 9. */
    @Test
    void theGaussianMeanIsAStudentT() {
        double[] means = drawnMeans(Model.GAUSSIAN, 1, 2, 3, 4, 5, 6, 7, 8, 9);

        assertThat(Exact.mean(means)).isCloseTo(5, within(0.01));
        assertThat(Exact.sampleVariance(means)).isCloseTo(37.5 / 4 / 9, withinPercentage(2));
    }

    private static double[] drawnMeans(Model model, double... losses) {
        Knowledge knowledge = new Knowledge(1, Double.POSITIVE_INFINITY);
        Arrays.stream(losses).forEach(loss -> knowledge.observe(0, loss));
        Posterior posterior = model.posteriors(knowledge).apply(0);
        Dice dice = new Dice();
        return IntStream.range(0, 200_000)
                .mapToDouble(round -> posterior.draw(dice.key(0, round)).mean())
                .toArray();
    }
}
