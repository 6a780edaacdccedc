package dev.tailbound.bandit.load;

import static dev.tailbound.bandit.world.Provider.around;
import static dev.tailbound.bandit.world.Provider.roomy;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.bandit.world.Answer;
import dev.tailbound.bandit.world.Bandit;
import dev.tailbound.bandit.world.Provider;
import dev.tailbound.bandit.world.Providers;
import dev.tailbound.bandit.world.Worlds;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Arms whose losses do not depend on their load must never get a curve. {@code -Dload.rounds} makes the steady runs longer. */
class NoFalseCurveTest {
    private static final int ROUNDS = 15_000;
    private static final int STEADY_ROUNDS = Integer.getInteger("load.rounds", ROUNDS);

    private static Provider steady(String shape, int arm) {
        return switch (shape) {
            case "narrow" -> roomy(around(200 + 100 * arm));
            case "wide" -> roomy(around(200 + 20 * arm, 0.7));
            case "spiky" ->
                roomy(random -> around(200 + 50 * arm).next(random) + (random.nextDouble() < 0.01 ? 3000 : 0));
            default ->
                (now, random) -> {
                    double took = around(200).next(random);
                    return Answer.late(random.nextDouble() < 0.02 * (1 + arm) ? 2000 : 0, took);
                };
        };
    }

    private static Bandit play(Providers world, int batch, int rounds) {
        Bandit bandit = new Bandit(world.size(), world.tau(), batch);
        world.counting(0, rounds)
                .play(bandit, batch, batch + (long) world.perSecond().applyAsDouble(0));
        return bandit;
    }

    @ParameterizedTest
    @CsvSource({"1, 1, 0, 1", "20, 1, 0, 4", "100, 1, 0, 200", "500, 1, 0, 1", "20, 0.1, 0, 1", "20, 1, 2000, 1"})
    void steadyArmsGetNoneHoweverCallersReport(int inFlight, double reported, double flushEvery, int batch) {
        for (String shape : List.of("narrow", "wide", "spiky", "no latency")) {
            Providers world = Providers.of(
                    5.0 * inFlight,
                    1200,
                    () -> IntStream.range(0, 3)
                            .mapToObj(arm -> steady(shape, arm))
                            .toList());

            assertThat(play(world.reporting(reported, flushEvery), batch, STEADY_ROUNDS)
                            .hadACurve())
                    .as(shape)
                    .isFalse();
        }
    }

    /** In each, the arm is slow at the very times when it has the most calls in flight. */
    @ParameterizedTest
    @ValueSource(strings = {"drifts", "steps", "hangs"})
    void norDoesAnArmThatSlowsByItself(String course) {
        Provider first = (now, random) -> Provider.taking(around(200).next(random)
                * switch (course) {
                    case "drifts" -> 1 + 0.3 * Math.sin(now / 30_000);
                    case "steps" -> now % 60_000 < 30_000 ? 1 : 1.5;
                    default -> now % 90_000 < 60_000 ? 1 : 10;
                });

        assertThat(play(Providers.of(100, 1200, () -> List.of(first, roomy(around(400)))), 4, ROUNDS)
                        .hadACurve())
                .isFalse();
    }

    @Test
    void callsThatAreNeverReportedAreNotInFlightForLong() {
        Bandit bandit = play(Worlds.named("roomy").reporting(0.1, 0), 1, ROUNDS);

        // A hundred calls a second that take 200 ms.
        assertThat(bandit.common().unanswered().inFlight(0)).isBetween(10, 45);
        assertThat(bandit.common().traffic().of(0).pending()).isGreaterThan(ROUNDS / 2);
    }
}
