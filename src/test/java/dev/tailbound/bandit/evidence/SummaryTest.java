package dev.tailbound.bandit.evidence;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tailbound.bandit.Exact;
import dev.tailbound.bandit.risk.Tail;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SummaryTest {
    private static final Map<String, ToDoubleFunction<Random>> SHAPES = Map.of(
            "normal", Random::nextGaussian,
            "normal at 1e9", random -> 1e9 + random.nextGaussian(),
            "log-normal", random -> Math.exp(1.5 * random.nextGaussian()),
            "Pareto", random -> Math.pow(1 - random.nextDouble(), -1 / 1.2),
            "rare spike", random -> (random.nextDouble() < 0.002 ? 10_000 : 100) + 10 * random.nextGaussian(),
            "left-skewed", random -> -Math.exp(random.nextGaussian()));

    static Stream<Arguments> inputs() {
        return SHAPES.keySet().stream()
                .sorted()
                .flatMap(shape ->
                        Stream.of("random", "ascending", "descending").map(order -> Arguments.of(shape, order)));
    }

    @ParameterizedTest
    @MethodSource("inputs")
    void cvarIsWithinOnePercentOfItsExcessOverTheMean(String shape, String order) {
        Random random = new Random(1);
        double[] losses = DoubleStream.generate(() -> SHAPES.get(shape).applyAsDouble(random))
                .limit(100_000)
                .toArray();
        double[] sorted = Arrays.stream(losses).sorted().toArray();
        Evidence evidence = new Evidence();
        for (int i = 0; i < losses.length; i++) {
            evidence.add(
                    switch (order) {
                        case "ascending" -> sorted[i];
                        case "descending" -> sorted[sorted.length - 1 - i];
                        default -> losses[i];
                    });
        }

        double mean = Exact.mean(losses);
        double worst = 0;
        for (int step = 0; step <= 200; step++) {
            double alpha = 1 - 0.5 * Math.pow(0.002, step / 200.0);
            double exact = Exact.cvar(sorted, alpha);
            worst = Math.max(worst, Math.abs(evidence.observed().cvar(Tail.beyond(alpha)) - exact) / (exact - mean));
        }
        System.out.printf("FIGURE summary error, %s, %s: %.2f%%%n", shape, order, 100 * worst);
        assertThat(worst).isLessThan(0.01);
        assertThat(evidence.summary().size()).isLessThanOrEqualTo(64);
    }

    @ParameterizedTest
    @ValueSource(doubles = {-1e9, -1e100})
    void oneWildLowLossDoesNotBlurTheTail(double wild) {
        double[] losses = DoubleStream.concat(
                        DoubleStream.of(wild),
                        DoubleStream.generate(new Random(2)::nextGaussian).limit(20_000))
                .toArray();
        Evidence evidence = new Evidence();
        Arrays.stream(losses).forEach(evidence::add);

        assertThat(evidence.observed().cvar(Tail.beyond(0.95)))
                .isCloseTo(Exact.cvar(losses, 0.95), withinPercentage(1));
    }
}
