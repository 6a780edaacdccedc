package dev.tailbound.bandit.routing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.bandit.experiment.CallerView;
import dev.tailbound.bandit.experiment.Learners;
import dev.tailbound.bandit.outcome.Settler;
import dev.tailbound.bandit.posterior.Model;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.Goal;
import dev.tailbound.bandit.rule.LearnerSettings;
import dev.tailbound.bandit.traffic.Call;
import dev.tailbound.bandit.traffic.Outcome;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LiftTest {
    private static final int RUNS = 200;

    /** All calls are twice as slow by day, which is also when the baseline had most of them. Arm 0 saves the same at any hour. */
    private static boolean holdsTheTruth(long seed, double saving, int rounds) {
        Random random = new Random(7919 * seed);
        Learners learners = new Learners(
                new LearnerSettings(Model.GAUSSIAN, Goal.of(Budget.cvar(0.95, 1e9)), seed, false, 2, Map.of()));
        CallerView everyone = learners.everyone();
        Baseline baseline = null;
        for (int round = 0; round < rounds; round++) {
            boolean isDay = round < rounds / 2;
            baseline = new Baseline(isDay ? 0.8 : 0.1, Map.of(1, 1.0));
            Lift.noteRound(learners.common(), new Routing(Map.of(), baseline), false);
            boolean isBaseline = baseline.takes(seed, round + 1L);
            Call call = everyone.serve(isBaseline ? 1 : 0, Call.Kind.OPEN, new Call.Coin(baseline.share(), isBaseline));
            new Settler(everyone, 0)
                    .settle(
                            call,
                            Outcome.reported(
                                    (isDay ? 400 : 200) * Math.exp(random.nextGaussian()) + (isBaseline ? saving : 0)));
        }
        List<Double> interval = Lift.of(learners.common().notes(), baseline).meanSavedInterval(0);
        return interval.get(0) <= saving && saving <= interval.get(1);
    }

    @ParameterizedTest
    @CsvSource({"0, 300", "150, 300", "150, 3000"})
    void theIntervalHoldsTheTruthThroughACycleAndAChangedShare(double saving, int rounds) {
        long held = LongStream.range(0, RUNS)
                .filter(seed -> holdsTheTruth(seed, saving, rounds))
                .count();

        System.out.printf(
                "FIGURE the interval held a saving of %.0f in %d of %d runs of %d rounds%n",
                saving, held, RUNS, rounds);
        assertThat((double) held / RUNS).isBetween(0.85, 0.97);
    }
}
