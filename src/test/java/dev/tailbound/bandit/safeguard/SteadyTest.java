package dev.tailbound.bandit.safeguard;

import static dev.tailbound.bandit.safeguard.Latencies.TAU;
import static dev.tailbound.bandit.safeguard.Latencies.runs;
import static dev.tailbound.bandit.world.Answer.prompt;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.bandit.rule.Safeguard;
import dev.tailbound.bandit.world.Answer;
import dev.tailbound.bandit.world.Bandit;
import dev.tailbound.bandit.world.Play;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Where nothing breaks, safeguards must raise no alarm and cost little. */
class SteadyTest {
    private static final int SEEDS = Integer.getInteger("steady.seeds", 4);

    private interface Losses {
        double of(int arm, Random random);
    }

    private static final Map<String, Losses> SHAPES = Map.of(
            "Gaussian", (arm, random) -> 100 + arm + (13 - arm) * random.nextGaussian(),
            "log-normal", (arm, random) -> (100 + 10 * arm) * Math.exp((0.9 - 0.1 * arm) * random.nextGaussian()),
            "0 or 1", (arm, random) -> random.nextDouble() < 0.01 * (1 + arm) ? 1 : 0,
            "spiky",
                    (arm, random) -> 100
                            + 20 * arm
                            + 10 * random.nextGaussian()
                            + (random.nextDouble() < 0.02 / (1 + arm) ? 3000 : 0));

    @ParameterizedTest
    @CsvSource({"Gaussian, 125", "log-normal, 600", "0 or 1, 0.5", "spiky, 700"})
    void falseIncidentsAreRarerThanOneIn50000Rounds(String shape, double tau) {
        List<Play> runs = IntStream.range(0, SEEDS)
                .mapToObj(seed -> {
                    Random random = new Random(7919L * seed);
                    return new Play(new Bandit(5, tau, seed), seed)
                            .play(25_000, call -> prompt(SHAPES.get(shape).of(call.arm(), random)));
                })
                .toList();

        int incidents =
                runs.stream().mapToInt(run -> run.bandit().incidents().size()).sum();
        long probes = runs.stream()
                .mapToLong(run -> run.calls().with(Safeguard.PROBE))
                .sum();
        System.out.printf(
                "FIGURE %s: %d false incidents in %d rounds; %.1f%% probes%n",
                shape, incidents, 25_000 * SEEDS, probes / 250.0 / SEEDS);
        assertThat(incidents).isLessThan(SEEDS / 2);
        assertThat(probes).isLessThan(1250L * SEEDS);
    }

    /** The fourth arm is far over budget, and the third only dear. */
    @ParameterizedTest
    @CsvSource({
        "late, 1, 500, 0, 1",
        "batches of changing size, 1000, 0, 0, 1",
        "out of order, 1, 0, 800, 1",
        "a tenth of the time, 1, 0, 0, 0.1",
        "all of these, 300, 100, 400, 0.1"
    })
    void ordinaryCallersAreNotPushedOntoWorseArms(String habit, int batch, int delay, int jitter, double reported) {
        List<Play> runs = runs((seed, random) -> new Play(new Bandit(4, TAU, seed), seed)
                .inBatchesOf(() -> (int) Math.pow(batch, random.nextDouble()))
                .play(
                        15_000,
                        call -> Answer.late(
                                call.arm() == 3 ? 10 * Latencies.of(0, random) : Latencies.of(call.arm(), random),
                                random.nextDouble() < reported ? delay + random.nextInt(jitter + 1) : Answer.NEVER)));

        assertThat(runs).as(habit).allSatisfy(run -> {
            assertThat(run.calls(5000, 15_000).to(0)).isGreaterThan(9700);
            assertThat(run.calls(5000, 15_000).to(3)).isLessThan(30);
            assertThat(run.bandit().incidents()).isEmpty();
        });
    }

    /** The bargain's worst 5% average 0.8 × 900 + 0.2 × 100, so with all the traffic the risk would be 740. */
    @Test
    void explorationStopsWhileTheServedRiskIsHigh() {
        Random random = new Random(1);
        Play run = new Play(new Bandit(8, 400, 1), 1)
                .play(
                        6000,
                        call -> prompt(
                                call.arm() == 0 ? Latencies.of(0, random) : random.nextDouble() < 0.04 ? 900 : 100));

        assertThat(run.calls().with(Safeguard.BUDGET)).isPositive();
        assertThat(run.callsFrom(3000).risk()).isLessThan(400);
    }
}
