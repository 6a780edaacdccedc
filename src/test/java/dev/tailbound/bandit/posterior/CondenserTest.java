package dev.tailbound.bandit.posterior;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tailbound.bandit.evidence.MetricEvidence;
import dev.tailbound.bandit.evidence.Summary;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.Discrete;
import dev.tailbound.bandit.risk.Profile;
import dev.tailbound.bandit.risk.Tail;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** {@code -Dcondenser.draws=200000} prints figures that are nearly free of chance. */
class CondenserTest {
    private static final int DRAWS = Integer.getInteger("condenser.draws", 20_000);

    /** In probability. The second term is what two samples of this size can differ by through chance alone. */
    private static final double MOST_ERROR = 0.005 + 2 / Math.sqrt(DRAWS);

    private static final double[] LEVELS = {0.002, 0.05, 0.25, 0.5, 0.75, 0.95, 0.9999};

    static Stream<Named<ToDoubleFunction<Random>>> losses() {
        return Stream.of(
                Named.of("Gaussian", random -> 100 + 12 * random.nextGaussian()),
                Named.of("log-normal", random -> Math.exp(random.nextGaussian())),
                Named.of("Pareto", random -> Math.pow(random.nextDouble(), -1 / 1.2)),
                Named.of("stalls", random -> (random.nextDouble() < 0.02 ? 3000 : 200) + 20 * random.nextGaussian()),
                Named.of("rare gains", random -> (random.nextDouble() < 0.003 ? -50 : 0) + random.nextGaussian()));
    }

    /** The rule compares a mean with other means and a risk with tau, so their joint distribution is all that it sees. */
    @ParameterizedTest
    @MethodSource("losses")
    void meansAndRisksFallAsUnderAllTheCentroids(ToDoubleFunction<Random> losses) {
        double worst = 0;
        for (int count : List.of(500, 20_000)) {
            Random random = new Random(count);
            MetricEvidence evidence = new MetricEvidence(1, Double.POSITIVE_INFINITY);
            IntStream.range(0, count).forEach(i -> evidence.observe(0, losses.applyAsDouble(random)));
            for (double alpha : List.of(0.5, 0.95, 0.999)) {
                Budget budget = Budget.cvar(alpha, 0);
                Posterior full = Model.EMPIRICAL.posteriors(evidence).apply(0);
                Posterior condensed =
                        Model.EMPIRICAL.condensedPosteriors(evidence, budget).apply(0);
                assertThat(condensed).isNotEqualTo(full);
                worst = Math.max(worst, widestGap(sample(full, budget), sample(condensed, budget)));
            }
        }
        System.out.printf("The widest gap in probability is %.4f%n", worst);
        assertThat(worst).isLessThan(MOST_ERROR);
    }

    @Test
    void condensingKeepsTheMeanTheVarianceAndTheCvarAtAnyScale() {
        Random random = new Random(1);
        for (int trial = 0; trial < 2000; trial++) {
            double scale = Math.pow(10, random.nextInt(-100, 95));
            Summary summary = new Summary();
            for (int i = random.nextInt(1, 100); i > 0; i--) {
                summary.add(scale * Math.pow(random.nextGaussian(), 5), Math.pow(10, random.nextDouble(-6, 9)));
            }
            Tail tail = Tail.beyond(trial % 10 == 0 ? 0 : random.nextDouble());
            Discrete full = new Discrete(summary.means(), summary.weights(), 0);

            Summary few = Condenser.condense(summary, tail, full.totalWeight(), 1);

            Discrete condensed = new Discrete(few.means(), few.weights(), 0);
            double slack = 1e-9 * (summary.mean(summary.size() - 1) - summary.mean(0));
            assertThat(condensed.mean()).isCloseTo(full.mean(), within(slack));
            assertThat(Math.sqrt(condensed.variance())).isCloseTo(Math.sqrt(full.variance()), within(slack));
            assertThat(condensed.cvar(tail)).isCloseTo(full.cvar(tail), within(slack));
        }
    }

    @Test
    void aBusyArmNeedsFewerThanTenCentroids() {
        Summary summary = new Summary();
        DoubleStream.generate(new Random(1)::nextGaussian).limit(20_000).forEach(loss -> summary.add(loss, 1));

        assertThat(Condenser.condense(summary, Tail.beyond(0.95), 20_000, 1).size())
                .isLessThan(10);
    }

    private static List<Profile> sample(Posterior posterior, Budget budget) {
        Dice dice = new Dice().key(1, 1);
        return Stream.generate(() -> budget.profileOf(posterior.draw(dice)))
                .limit(DRAWS)
                .toList();
    }

    private static double widestGap(List<Profile> full, List<Profile> condensed) {
        double[] taus = quantiles(full, Profile::risk);
        double widest = 0;
        for (double mean : quantiles(full, Profile::mean)) {
            for (double tau : taus) {
                widest = Math.max(widest, Math.abs(shareBelow(full, mean, tau) - shareBelow(condensed, mean, tau)));
            }
        }
        return widest;
    }

    private static double[] quantiles(List<Profile> draws, ToDoubleFunction<Profile> figure) {
        double[] sorted = draws.stream().mapToDouble(figure).sorted().toArray();
        return Arrays.stream(LEVELS).map(level -> sorted[(int) (level * DRAWS)]).toArray();
    }

    private static double shareBelow(List<Profile> draws, double mean, double tau) {
        return (double) draws.stream()
                        .filter(drawn -> drawn.mean() <= mean && drawn.risk() <= tau)
                        .count()
                / DRAWS;
    }
}
