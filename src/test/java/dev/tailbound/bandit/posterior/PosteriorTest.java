package dev.tailbound.bandit.posterior;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tailbound.bandit.Exact;
import dev.tailbound.bandit.assessment.Assessment;
import dev.tailbound.bandit.assessment.Draws;
import dev.tailbound.bandit.assessment.Forecast;
import dev.tailbound.bandit.evidence.MetricEvidence;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.Distribution;
import dev.tailbound.bandit.risk.Goal;
import dev.tailbound.bandit.rule.LearnerSettings;
import dev.tailbound.bandit.rule.Standings;
import dev.tailbound.bandit.rule.ThompsonSampler;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.BetaDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PosteriorTest {
    private static final int DRAWS = 200_000;

    /** With losses 0, 0, 0, 1, 1 and the atom at 0, the drawn mean is Beta(2, 4): mean 1/3 and variance 2/63. */
    @Test
    void theBootstrapOfACoinIsABeta() {
        double[] means = drawnMeans(Model.EMPIRICAL, 0, 0, 0, 1, 1);

        assertThat(Exact.mean(means)).isCloseTo(1.0 / 3, within(0.002));
        assertThat(Exact.sampleVariance(means)).isCloseTo(2.0 / 63, withinPercentage(2));
    }

    /** With the atom among the zeros, the drawn mean is Beta(ones, zeros + 1). All but the last row take long shots. */
    @ParameterizedTest
    @CsvSource({"10, 9, 0.2", "50, 49, 0.4", "50, 49, 0.35", "30, 969, 0.02", "5, 3, 0.1", "50, 49, 0.48"})
    void sparingTheDrawsAboveACeilingLeavesThoseBelowItExact(int ones, int zeros, double ceiling) {
        Posterior posterior = posterior(
                Model.EMPIRICAL,
                IntStream.range(0, ones + zeros)
                        .mapToDouble(i -> i < ones ? 1 : 0)
                        .toArray());
        Dice dice = new Dice();

        double[] means = IntStream.range(0, DRAWS)
                .mapToObj(round -> posterior.drawUnlessMeanAbove(ceiling, dice.key(0, round)))
                .filter(Objects::nonNull)
                .mapToDouble(Distribution::mean)
                .toArray();

        for (double level : List.of(ceiling, 0.9 * ceiling, 0.8 * ceiling)) {
            double expected = DRAWS * BetaDistribution.of(ones, zeros + 1).cumulativeProbability(level);
            assertThat((double)
                            Arrays.stream(means).filter(mean -> mean <= level).count())
                    .isCloseTo(expected, within(4 * Math.sqrt(expected) + 1));
        }
    }

    /** The forecast compares whole draws of every arm, so it is a second route to the same odds. */
    @ParameterizedTest
    @CsvSource({"Infinity, 500, 0.15, 3", "300, 500, 0.15, 3", "Infinity, 100000, 0.003, 2.47"})
    void decisionsFollowTheOddsOfWholeDraws(double halfLife, int losses, double gap, double tau) {
        MetricEvidence metricEvidence = new MetricEvidence(5, halfLife);
        Random random = new Random(1);
        IntStream.range(0, losses)
                .forEach(i -> metricEvidence.observe(i % 5, gap * (i % 5) + Math.exp(random.nextGaussian() / 2)));
        Goal goal = Goal.of(Budget.cvar(0.9, tau));
        int[] arms = {0, 1, 2, 3, 4};
        LearnerSettings settings = new LearnerSettings(Model.EMPIRICAL, goal, 1, false, arms.length, Map.of());
        ThompsonSampler sampler = new ThompsonSampler(settings, List.of(metricEvidence));
        int rounds = 40_000;
        double[] wins = new double[arms.length];

        for (int round = 1; round <= rounds; round++) {
            wins[
                    sampler.choose(goal, new long[] {2, 9, 2, 2, 2}, arms, round, any -> null)
                            .arm()]++;
        }

        double[] odds = Forecast.of(
                new Assessment(
                        new Standings(settings, List.of(metricEvidence)),
                        new Assessment.Sampling(rounds, 2, Draws.Inputs::draw)),
                arms,
                winner -> null);
        for (int arm : arms) {
            assertThat(wins[arm]).isCloseTo(rounds * odds[arm], within(4 * Math.sqrt(2 * rounds * odds[arm]) + 3));
        }
    }

    /** For 1 to 9, S is 60 and v is 7.5, so the precision is Gamma(5, 37.5) and the mean's variance is 37.5 / 4 / 9. */
    @Test
    void theGaussianMeanIsAStudentT() {
        double[] means = drawnMeans(Model.GAUSSIAN, 1, 2, 3, 4, 5, 6, 7, 8, 9);

        assertThat(Exact.mean(means)).isCloseTo(5, within(0.01));
        assertThat(Exact.sampleVariance(means)).isCloseTo(37.5 / 4 / 9, withinPercentage(2));
    }

    @Test
    void algorithmOneAfterThreeLosses() {
        MetricEvidence metricEvidence = new MetricEvidence(1, Double.POSITIVE_INFINITY);
        DoubleStream.of(1, 2, 4).forEach(loss -> metricEvidence.observe(0, loss));

        GaussianPosterior posterior =
                (GaussianPosterior) Model.PAPER.posteriors(metricEvidence).apply(0);

        assertThat(posterior.mean()).isCloseTo(2.3333333333333335, within(1e-14));
        assertThat(posterior.count()).isEqualTo(3);
        assertThat(posterior.shape()).isEqualTo(2);
        assertThat(posterior.rate()).isCloseTo(2.8333333333333335, within(1e-14));
    }

    private static Posterior posterior(Model model, double... losses) {
        MetricEvidence metricEvidence = new MetricEvidence(1, Double.POSITIVE_INFINITY);
        Arrays.stream(losses).forEach(loss -> metricEvidence.observe(0, loss));
        return model.posteriors(metricEvidence).apply(0);
    }

    private static double[] drawnMeans(Model model, double... losses) {
        Posterior posterior = posterior(model, losses);
        Dice dice = new Dice();
        return IntStream.range(0, DRAWS)
                .mapToDouble(round -> posterior.draw(dice.key(0, round)).mean())
                .toArray();
    }
}
