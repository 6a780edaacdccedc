package dev.tailbound.bandit.load;

import static dev.tailbound.bandit.world.Provider.around;
import static dev.tailbound.bandit.world.Provider.roomy;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.bandit.rule.Safeguard;
import dev.tailbound.bandit.world.Answer;
import dev.tailbound.bandit.world.Bandit;
import dev.tailbound.bandit.world.Calls;
import dev.tailbound.bandit.world.Provider;
import dev.tailbound.bandit.world.Providers;
import dev.tailbound.bandit.world.Worlds;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Chance can give a curve to an arm whose losses do not depend on its load. That must cost next to nothing. */
class FalseCurveTest {
    private static final int ROUNDS = Integer.getInteger("load.rounds", 12_000);

    private static Provider steady(String shape, int arm) {
        return switch (shape) {
            case "narrow" -> roomy(around(200 + 100 * arm));
            case "wide" -> roomy(around(200 + 60 * arm, 0.7));
            case "spiky" ->
                roomy(random -> around(200 + 50 * arm).next(random) + (random.nextDouble() < 0.01 ? 3000 : 0));
            default ->
                (now, random) -> {
                    double took = around(200).next(random);
                    return Answer.late(random.nextDouble() < 0.02 * (1 + 2 * arm) ? 200 : 0, took);
                };
        };
    }

    private static Calls play(Providers world, Bandit bandit, int batch) {
        return world.counting(ROUNDS / 3, ROUNDS)
                .play(bandit, batch, batch + (long) world.perSecond().applyAsDouble(0));
    }

    @ParameterizedTest
    @CsvSource({"1, 1, 0, 1", "20, 1, 0, 4", "100, 1, 0, 200", "500, 1, 0, 1", "20, 0.1, 0, 1", "20, 1, 2000, 1"})
    void steadyArmsAreHardlyEverPassedOverForLoadHoweverCallersReport(
            int inFlight, double reported, double flushEvery, int batch) {
        for (String shape : List.of("narrow", "wide", "spiky", "no latency")) {
            Providers world = Providers.of(
                    5.0 * inFlight,
                    1200,
                    () -> IntStream.range(0, 3)
                            .mapToObj(arm -> steady(shape, arm))
                            .toList());

            Bandit bandit = new Bandit(3, world.tau(), batch);

            Calls run = play(world.reporting(reported, flushEvery), bandit, batch);

            System.out.printf(
                    "FIGURE %s, %d in flight: %d of %d calls passed over%n",
                    shape, inFlight, run.with(Safeguard.LOAD), run.all().size());
            assertThat(run.with(Safeguard.LOAD)).as(shape).isLessThan(run.all().size() / 20);
            assertThat(bandit.incidents()).as(shape).isEmpty();
        }
    }

    /** In each, the arm is slow at the very times when it has the most calls in flight. That can pass for a curve for a while. */
    @ParameterizedTest
    @ValueSource(strings = {"drifts", "steps", "hangs"})
    void anArmThatSlowsByItselfIsStillUsedBetterThanByABalancer(String course) {
        Provider first = (now, random) -> Provider.taking(around(200).next(random)
                * switch (course) {
                    case "drifts" -> 1 + 0.3 * Math.sin(now / 30_000);
                    case "steps" -> now % 60_000 < 30_000 ? 1 : 1.5;
                    default -> now % 90_000 < 60_000 ? 1 : 10;
                });

        Providers world = Providers.of(100, 1200, () -> List.of(first, roomy(around(400))))
                .counting(ROUNDS / 3, ROUNDS);

        assertThat(world.play(new Bandit(2, 1200, 4), 4, 1).mean())
                .isLessThan(world.underTheBestBalancer(1).mean());
    }

    @Test
    void callsThatAreNeverReportedAreNotInFlightForLong() {
        Bandit bandit = new Bandit(3, 900, 1);
        play(Worlds.named("roomy").reporting(0.1, 0), bandit, 1);

        // A hundred calls a second that take 200 ms.
        assertThat(bandit.common().unanswered().inFlight(0)).isBetween(10, 45);
        assertThat(bandit.common().traffic().of(0).pending()).isGreaterThan(ROUNDS / 2);
    }
}
