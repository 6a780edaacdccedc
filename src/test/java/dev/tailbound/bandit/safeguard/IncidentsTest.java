package dev.tailbound.bandit.safeguard;

import static dev.tailbound.bandit.safeguard.Latencies.FAILED;
import static dev.tailbound.bandit.safeguard.Latencies.TAU;
import static dev.tailbound.bandit.safeguard.Latencies.broken;
import static dev.tailbound.bandit.safeguard.Latencies.healthy;
import static dev.tailbound.bandit.safeguard.Latencies.median;
import static dev.tailbound.bandit.safeguard.Latencies.runs;
import static dev.tailbound.bandit.safeguard.Rig.Answer.prompt;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tailbound.bandit.posterior.Model;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.RiskMeasure;
import dev.tailbound.bandit.risk.Tail;
import dev.tailbound.bandit.rule.Choice;
import dev.tailbound.bandit.rule.Terms;
import java.util.Arrays;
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
    private static final Map<String, Function<Random, Rig.Answer>> BREAKS = Map.of(
            "outage", random -> prompt(FAILED),
            "late failures", random -> new Rig.Answer(FAILED, 2000),
            "no reports", random -> new Rig.Answer(FAILED, Rig.NEVER),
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
        List<Rig> runs = runs((seed, random) -> new Rig(3, TAU, seed)
                .play(10_000, healthy(random))
                .play(rounds, broken(random, () -> BREAKS.get(kind).apply(random)))
                .play(backWithin + 1000, healthy(random)));

        double calls = median(runs, run -> run.calls(0, 10_000, 10_000 + rounds));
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
        Rig rig = new Rig(new Terms(model, budget, 1, Rig.first(3), true), 3, halfLife)
                .play(2000, healthy(random))
                .play(2000, broken(random, () -> prompt(FAILED)));

        assertThat(rig.learner().safeguards().health(0)).isEqualTo(Health.DOWN);
        assertThat(rig.calls(0, 2000, 4000)).isLessThan(50);

        rig.play(3000, healthy(random));

        assertThat(rig.learner().safeguards().health(0)).isEqualTo(Health.STEADY);
        assertThat(rig.lateShare(0)).isGreaterThan(0.9);
        assertThat(rig.incidents())
                .extracting(Incident::direction)
                .containsExactly(Incident.Direction.WORSE, Incident.Direction.BETTER);
        assertThat(rig.incidents().get(0).before().mean()).isCloseTo(200, withinPercentage(3));
        assertThat(rig.incidents().get(0).after().mean()).isEqualTo(FAILED);
    }

    /** The first failure already puts so young an arm over budget, which would end its traffic before anything is proven. */
    @Test
    void anOutageIsToldFromASpikeWithOneCallAtATime() {
        Random random = new Random(1);
        Rig rig = new Rig(3, TAU, 1)
                .inBatchesOf(() -> 1)
                .play(200, healthy(random))
                .play(300, broken(random, () -> prompt(FAILED)))
                .play(1500, healthy(random));

        assertThat(rig.calls(0, 200, 500)).isLessThan(12);
        assertThat(rig.lateShare(0)).isGreaterThan(0.9);
    }

    @Test
    void slowSuccessesFromBeforeAnOutageDoNotEndIt() {
        Random random = new Random(1);
        Rig rig = new Rig(3, TAU, 1)
                .inBatchesOf(() -> 1)
                .play(
                        3000,
                        (arm, round) -> arm == 0 && round >= 2000
                                ? prompt(FAILED)
                                : new Rig.Answer(Latencies.of(arm, random), round < 1980 ? 0 : 30));

        assertThat(rig.incidents()).extracting(Incident::direction).containsExactly(Incident.Direction.WORSE);
    }

    @Test
    void anArmThatFlapsIsTrustedLessEachTime() {
        List<Rig> runs = runs((seed, random) -> new Rig(3, TAU, seed)
                .play(2000, healthy(random))
                .play(
                        10_000,
                        (arm, round) -> prompt(arm == 0 && round / 500 % 2 == 0 ? FAILED : Latencies.of(arm, random)))
                .play(6000, healthy(random)));

        // Falling for each of the ten outages would cost a batch of 20 every time.
        assertThat(median(
                        runs,
                        run -> Arrays.stream(run.lossesFrom(0))
                                .filter(loss -> loss == FAILED)
                                .count()))
                .isLessThan(180);
        assertThat(median(runs, run -> run.lateShare(0))).isGreaterThan(0.9);
    }

    @Test
    void theBestArmLeadsAgainAfterEveryArmWasDown() {
        List<Rig> runs = runs((seed, random) -> new Rig(3, TAU, seed)
                .play(2000, healthy(random))
                .play(1000, (arm, round) -> prompt(FAILED))
                .play(2000, healthy(random)));

        assertThat(median(runs, run -> run.roundsUntilLead(0, 3000))).isLessThan(1000);
    }

    @ParameterizedTest
    @ValueSource(doubles = {Double.POSITIVE_INFINITY, 700})
    void theStoredStateIsAllTheStateAndIsBounded(double halfLife) {
        Function<Boolean, Rig> play = restoring -> {
            Random random = new Random(1);
            Rig rig = new Rig(new Terms(Model.EMPIRICAL, Budget.cvar(0.95, TAU), 1, Rig.first(3), true), 3, halfLife)
                    .inBatchesOf(() -> 1 + random.nextInt(30));
            if (restoring) {
                rig.restoringEachBatch();
            }
            for (String kind : new TreeSet<>(BREAKS.keySet())) {
                rig.play(2000, healthy(random))
                        .play(1000, broken(random, () -> BREAKS.get(kind).apply(random)));
            }
            return rig;
        };
        Rig kept = play.apply(false);
        Rig restored = play.apply(true);

        assertThat(restored.choices()).isEqualTo(kept.choices());
        assertThat(restored.incidents()).isEqualTo(kept.incidents()).isNotEmpty();
        assertThat(kept.learner().safeguards().toBytes(0, 0)).hasSizeLessThan(1000);
    }

    /** A power of two scales without rounding, so every single choice must agree. */
    @Test
    void theUnitDoesNotMatter() {
        Function<Double, List<Choice>> play = unit -> {
            Random random = new Random(1);
            return new Rig(3, TAU * unit, 1)
                    .play(
                            6000,
                            (arm, round) -> prompt(
                                    unit * (arm == 0 && round / 2000 == 1 ? 1.9 : 1) * Latencies.of(arm, random)))
                    .choices();
        };

        assertThat(play.apply(0x1p-20)).isEqualTo(play.apply(1.0));
    }
}
