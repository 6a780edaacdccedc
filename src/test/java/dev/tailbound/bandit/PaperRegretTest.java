package dev.tailbound.bandit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PaperRegretTest {
    private static final int RUNS = 200;

    /** Means and standard deviations over 2,000 runs of an independent NumPy implementation. */
    @ParameterizedTest
    @CsvSource({
        "large, 4.6, PAPER, 1890.5, 145.39",
        "large, 4.6, GAUSSIAN, 878.51, 138.55",
        "large, 2, PAPER, 3220.86, 217.86",
        "large, 2, GAUSSIAN, 1373.56, 227.96",
        "small, 4.6, PAPER, 1614.01, 73.14",
        "small, 4.6, GAUSSIAN, 350.71, 33.72",
        "small, 2, PAPER, 3059.84, 126.35",
        "small, 2, GAUSSIAN, 617.08, 78.68"
    })
    void matchesTheReference(String variances, double tau, Model model, double expected, double stdDev) {
        List<Gaussian> arms = Paper.arms(variances);
        int[] all = IntStream.range(0, arms.size()).toArray();
        Budget budget = Paper.budget(tau);
        Instance instance = Instance.of(arm -> budget.profileOf(arms.get(arm)), all, budget);
        double sum = 0;
        for (int run = 0; run < RUNS; run++) {
            Knowledge knowledge = new Knowledge(arms.size(), Double.POSITIVE_INFINITY);
            ThompsonSampler sampler = new ThompsonSampler(model, budget, knowledge, run, new Dice());
            Random random = new Random(Dice.mix(run, 1));
            long[] served = new long[arms.size()];
            for (int round = 1; round <= 1000; round++) {
                int arm = sampler.choose(served, all, round).arm();
                served[arm]++;
                knowledge.observe(arm, arms.get(arm).mean() + arms.get(arm).stdDev() * random.nextGaussian());
            }
            Regret regret = instance.regret(served);
            sum += tau > 2 ? regret.infeasibility() : regret.risk();
        }
        assertThat(sum / RUNS).isCloseTo(expected, within(4 * stdDev * Math.sqrt(1.0 / RUNS + 1.0 / 2000)));
    }
}
