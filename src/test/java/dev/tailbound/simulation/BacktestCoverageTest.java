package dev.tailbound.simulation;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.bandit.risk.RiskMeasure;
import dev.tailbound.experiment.Measure;
import dev.tailbound.files.common.Option;
import dev.tailbound.files.common.Options;
import dev.tailbound.files.formats.Source;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Backtests logs that are drawn from known arms. The truth is what the learner saves when it meets those arms themselves.
 * {@code -Dbacktest.logs} and {@code -Dbacktest.rows} measure more of them.
 */
class BacktestCoverageTest {
    private static final int LOGS = Integer.getInteger("backtest.logs", 10);
    private static final int POPULATION = 40_000;
    private static final double TAU = 700;

    @TempDir
    Path folder;

    @SuppressWarnings("ImmutableEnumChecker") // The lists cannot be changed.
    private enum Arms {
        EIGHT_EQUAL(IntStream.range(0, 8).mapToObj(arm -> around(200)).toList()),
        FOUR_CLOSE(List.of(around(200), around(210), around(220), around(240))),
        CHEAPEST_STALLS(List.of(stalling(150, 0.02), around(230), around(300))),
        RARE_STALLS(List.of(stalling(200, 0.003), stalling(200, 0.003), stalling(200, 0.003))),
        /** The first arm is down for the middle fifth of the log. */
        OUTAGE(List.of(around(200), around(260), around(320)));

        final List<List<Double>> losses;

        Arms(List<ToDoubleFunction<Random>> arms) {
            Random random = new Random(1);
            losses = arms.stream()
                    .map(arm -> DoubleStream.generate(() -> arm.applyAsDouble(random))
                            .limit(POPULATION)
                            .boxed()
                            .toList())
                    .toList();
        }

        private static ToDoubleFunction<Random> around(double mean) {
            return random -> mean * Math.exp(0.4 * random.nextGaussian() - 0.08);
        }

        private static ToDoubleFunction<Random> stalling(double mean, double share) {
            return random -> around(mean).applyAsDouble(random) + (random.nextDouble() < share ? 3000 : 0);
        }

        List<Double> at(int arm, int call, int calls) {
            return this == OUTAGE && arm == 0 && call >= 0.4 * calls && call < 0.6 * calls
                    ? List.of(3000.0)
                    : losses.get(arm);
        }
    }

    static Stream<Arguments> logs() {
        return Stream.of(System.getProperty("backtest.rows", "100").split(","))
                .flatMap(rows -> Stream.of(Arms.values()).map(arms -> Arguments.of(arms, Integer.parseInt(rows))));
    }

    @ParameterizedTest
    @MethodSource("logs")
    void theIntervalHoldsTheTruthAndNoiseIsNoGain(Arms arms, int rowsOfAnArm) throws IOException {
        int calls = rowsOfAnArm * arms.losses.size();
        double truth = trueSaving(arms, calls);
        int held = 0;
        int overstated = 0;
        double estimates = 0;
        double widths = 0;
        for (int seed = 0; seed < LOGS; seed++) {
            Saving saving = backtest(arms, calls, seed);
            List<Double> interval = requireNonNull(saving.meanSavedInterval());
            held += interval.get(0) <= truth && truth <= interval.get(1) ? 1 : 0;
            overstated += interval.get(0) > truth ? 1 : 0;
            estimates += saving.meanSaved() / LOGS;
            widths += (interval.get(1) - interval.get(0)) / LOGS;
        }

        System.out.printf(
                "FIGURE %s, %d rows: held %d and overstated %d of %d; truth %.1f, estimate %.1f, width %.1f%n",
                arms, rowsOfAnArm, held, overstated, LOGS, truth, estimates, widths);
        assertThat(held).isGreaterThanOrEqualTo((int) (0.9 * LOGS - Math.sqrt(LOGS) / 2));
        // A mean of so many estimates is within this of its expectation, if the interval is honest.
        assertThat(estimates).isLessThan(truth + widths / Math.sqrt(LOGS));
    }

    private Saving backtest(Arms arms, int calls, int seed) throws IOException {
        Random random = new Random(1000L * calls + seed);
        StringBuilder log = new StringBuilder("call,arm,loss\n");
        for (int call = 0; call < calls; call++) {
            int arm = call % arms.losses.size();
            List<Double> losses = arms.at(arm, call, calls);
            log.append(call + ",arm" + arm + "," + losses.get(random.nextInt(losses.size())) + "\n");
        }
        Options options = Options.ofQuery(
                option -> option == Option.TIME_COLUMN && arms == Arms.OUTAGE ? List.of("call") : List.of());
        Source source = new Source(Files.writeString(folder.resolve("log.csv"), log), Long.MAX_VALUE);
        Backtest backtest = BacktestReader.read(source, options, new Backtest.Settings(TAU, 0.95, seed), none -> {});
        return new Backtester(backtest, progress -> {}).run().saving();
    }

    private static double trueSaving(Arms arms, int calls) {
        int count = arms.losses.size();
        double logged = 0;
        for (int fifth = 0; fifth < 5; fifth++) {
            for (int arm = 0; arm < count; arm++) {
                logged += arms.at(arm, fifth, 5).stream()
                                .mapToDouble(Double::doubleValue)
                                .average()
                                .orElseThrow()
                        / 5
                        / count;
            }
        }
        List<SimulatedArm> truth = IntStream.range(0, count)
                .mapToObj(arm -> armOf(
                        arms.losses.get(arm),
                        Stream.of(2, 3)
                                .filter(fifth -> arms == Arms.OUTAGE)
                                .map(fifth -> new SimulatedArm.Change(
                                        fifth * calls / 5 + 1, armOf(arms.at(arm, fifth, 5), List.of())))
                                .toList()))
                .toList();
        int runs = Math.max(3, Math.min(2000, 5000 * LOGS / calls));
        Measure cvar = new Measure(RiskMeasure.CVAR, null, null);
        Scenario scenario = new Scenario(
                truth,
                0.95,
                TAU,
                cvar,
                List.of(SimulatedPolicy.CVAR_TS_EMPIRICAL),
                calls,
                runs,
                0,
                BigInteger.TEN,
                1,
                true,
                null,
                null);
        PolicyResult result =
                new Simulator(scenario, progress -> {}).run().results().get(0);
        return logged - result.served().mean();
    }

    private static SimulatedArm armOf(List<Double> losses, List<SimulatedArm.Change> changes) {
        return new SimulatedArm("arm", null, losses, changes, null, null, null);
    }
}
