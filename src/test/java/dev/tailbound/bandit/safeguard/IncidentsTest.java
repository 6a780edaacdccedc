package dev.tailbound.bandit.safeguard;

import static dev.tailbound.bandit.safeguard.Latencies.FAILED;
import static dev.tailbound.bandit.safeguard.Latencies.TAU;
import static dev.tailbound.bandit.safeguard.Latencies.broken;
import static dev.tailbound.bandit.safeguard.Latencies.healthy;
import static dev.tailbound.bandit.safeguard.Latencies.median;
import static dev.tailbound.bandit.safeguard.Latencies.runs;
import static dev.tailbound.bandit.world.Answer.prompt;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tailbound.bandit.experiment.Health;
import dev.tailbound.bandit.posterior.Model;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.Goal;
import dev.tailbound.bandit.risk.RiskMeasure;
import dev.tailbound.bandit.risk.Tail;
import dev.tailbound.bandit.rule.LearnerSettings;
import dev.tailbound.bandit.world.Answer;
import dev.tailbound.bandit.world.Bandit;
import dev.tailbound.bandit.world.Play;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeSet;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The best arm breaks and heals. The figures that this prints are those in the docs. */
class IncidentsTest {
    private static final Map<String, Function<Random, Answer>> BREAKS = Map.of(
            "outage", random -> prompt(FAILED),
            "late failures", random -> Answer.late(FAILED, 2000),
            "no reports", random -> Answer.late(FAILED, Answer.NEVER),
            "slowdown", random -> prompt(1.9 * Latencies.of(0, random)),
            "brownout", random -> prompt(random.nextDouble() < 0.05 ? 2000 : Latencies.of(0, random)));

    @ParameterizedTest
    @CsvSource({
        "outage, 20, 20, 500",
        "outage, 5000, 40, 2500",
        "late failures, 5000, 150, 4000",
        "no reports, 5000, 150, 2500",
        "slowdown, 5000, 150, 1500",
        "brownout, 5000, 400, 10000"
    })
    void aBrokenArmIsLeftAndComesBack(String kind, int rounds, int mostCalls, int backWithin) {
        List<Play> runs = runs((seed, random) -> new Play(new Bandit(3, TAU, seed), seed)
                .play(10_000, healthy(random))
                .play(rounds, broken(random, () -> BREAKS.get(kind).apply(random)))
                .play(backWithin + 1000, healthy(random)));

        double calls = median(runs, run -> run.calls(10_000, 10_000 + rounds).to(0));
        double back = median(runs, run -> run.roundsUntilLead(0, 10_000 + rounds));
        System.out.printf("FIGURE %s for %d rounds: %.0f calls, back after %.0f%n", kind, rounds, calls, back);
        assertThat(calls).isLessThanOrEqualTo(mostCalls);
        assertThat(back).isLessThanOrEqualTo(backWithin);
    }

    /** Each tau lies between the risks of the second arm and the third, by that measure. */
    @ParameterizedTest
    @CsvSource({
        "EMPIRICAL, CVAR, 0, 550, Infinity",
        "EMPIRICAL, CVAR, 0, 550, 1000",
        "GAUSSIAN, CVAR, 0, 550, Infinity",
        "PAPER, CVAR_PAPER, 0, 7000, Infinity",
        "EMPIRICAL, MEAN_VARIANCE, 1, 5500, Infinity",
        "GAUSSIAN, MEAN_VARIANCE, 0, 5500, Infinity",
        "EMPIRICAL, ENTROPIC, 0.01, 400, Infinity"
    })
    void anOutageIsToldUnderEveryModelAndMeasure(
            Model model, RiskMeasure measure, double parameter, double tau, double halfLife) {
        Budget budget = new Budget(measure, Tail.beyond(0.95), parameter, tau);
        Random random = new Random(1);
        Play run = new Play(
                        new Bandit(new LearnerSettings(
                                model, Goal.of(budget), 1, true, 3, Bandit.first(3), halfLife, Map.of())),
                        1)
                .play(2000, healthy(random))
                .play(2000, broken(random, () -> prompt(FAILED)));

        assertThat(run.bandit().view().health().of(0)).isEqualTo(Health.DOWN);
        assertThat(run.calls(2000, 4000).to(0)).isLessThan(50);

        run.play(3000, healthy(random));

        assertThat(run.bandit().view().health().of(0)).isEqualTo(Health.STEADY);
        assertThat(run.lateShare(0)).isGreaterThan(0.9);
        assertThat(run.bandit().incidents())
                .extracting(Incident::direction)
                .containsExactly(Incident.Direction.WORSE, Incident.Direction.BETTER);
        assertThat(run.bandit().incidents().get(0).before().mean()).isCloseTo(200, withinPercentage(3));
        assertThat(run.bandit().incidents().get(0).after().mean()).isEqualTo(FAILED);
    }

    /** The first failure already puts so young an arm over budget, which would end its traffic before anything is proven. */
    @Test
    void anOutageIsToldFromASpikeWithOneCallAtATime() {
        Random random = new Random(1);
        Play run = new Play(new Bandit(3, TAU, 1), 1)
                .inBatchesOf(1)
                .play(200, healthy(random))
                .play(300, broken(random, () -> prompt(FAILED)))
                .play(1500, healthy(random));

        assertThat(run.calls(200, 500).to(0)).isLessThan(12);
        assertThat(run.lateShare(0)).isGreaterThan(0.9);
    }

    @Test
    void slowSuccessesFromBeforeAnOutageDoNotEndIt() {
        Random random = new Random(1);
        Play run = new Play(new Bandit(3, TAU, 1), 1)
                .inBatchesOf(1)
                .play(
                        3000,
                        call -> call.arm() == 0 && call.round() >= 2000
                                ? prompt(FAILED)
                                : Answer.late(Latencies.of(call.arm(), random), call.round() < 1980 ? 0 : 30));

        assertThat(run.bandit().incidents()).extracting(Incident::direction).containsExactly(Incident.Direction.WORSE);
    }

    @Test
    void anArmThatFlapsIsTrustedLessEachTime() {
        List<Play> runs = runs((seed, random) -> new Play(new Bandit(3, TAU, seed), seed)
                .play(2000, healthy(random))
                .play(
                        10_000,
                        call -> prompt(
                                call.arm() == 0 && call.round() / 500 % 2 == 0
                                        ? FAILED
                                        : Latencies.of(call.arm(), random)))
                .play(6000, healthy(random)));

        // Falling for each of the ten outages would cost a batch of 20 every time.
        assertThat(median(runs, run -> run.calls().withLoss(FAILED))).isLessThan(180);
        assertThat(median(runs, run -> run.lateShare(0))).isGreaterThan(0.9);
    }

    @Test
    void theBestArmLeadsAgainAfterEveryArmWasDown() {
        List<Play> runs = runs((seed, random) -> new Play(new Bandit(3, TAU, seed), seed)
                .play(2000, healthy(random))
                .play(1000, call -> prompt(FAILED))
                .play(2000, healthy(random)));

        assertThat(median(runs, run -> run.roundsUntilLead(0, 3000))).isLessThan(1000);
    }

    @ParameterizedTest
    @ValueSource(doubles = {Double.POSITIVE_INFINITY, 700})
    void theStoredStateIsAllTheStateAndIsBounded(double halfLife) {
        Function<Boolean, Play> play = restoring -> {
            Random random = new Random(1);
            Play run = new Play(Latencies.forgetting(3, halfLife), 1).inBatchesOf(() -> 1 + random.nextInt(30));
            if (restoring) {
                run.bandit().restoringEachBatch();
            }
            for (String kind : new TreeSet<>(BREAKS.keySet())) {
                run.play(2000, healthy(random))
                        .play(1000, broken(random, () -> BREAKS.get(kind).apply(random)));
            }
            return run;
        };
        Play kept = play.apply(false);
        Play restored = play.apply(true);

        assertThat(restored.calls().arms()).isEqualTo(kept.calls().arms());
        assertThat(restored.bandit().incidents())
                .isEqualTo(kept.bandit().incidents())
                .isNotEmpty();
        assertThat(kept.bandit().stored().rows())
                .allSatisfy(row -> assertThat(row).hasSizeLessThan(8000));
    }

    /** A power of two scales without rounding, so every single choice must agree. */
    @Test
    void theUnitDoesNotMatter() {
        Function<Double, List<Integer>> play = unit -> {
            Random random = new Random(1);
            return new Play(new Bandit(3, TAU * unit, 1), 1)
                    .play(
                            6000,
                            call -> prompt(unit
                                    * (call.arm() == 0 && call.round() / 2000 == 1 ? 1.9 : 1)
                                    * Latencies.of(call.arm(), random)))
                    .calls()
                    .arms();
        };

        assertThat(play.apply(0x1p-20)).isEqualTo(play.apply(1.0));
    }
}
