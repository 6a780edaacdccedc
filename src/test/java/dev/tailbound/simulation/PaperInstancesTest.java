package dev.tailbound.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tailbound.support.Simulation;
import dev.tailbound.support.TestService;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** The expected figures come from 2,000 runs of an independent NumPy implementation. */
class PaperInstancesTest {
    private static final int REFERENCE_RUNS = 2000;
    private static final int RUNS = Integer.getInteger("paper.runs", 200);
    private static final List<String> POLICIES =
            List.of("cvar-ts-paper", "cvar-ts-paper-narrow", "cvar-ts-gaussian", "rc-lcb");
    private static final Map<String, JsonNode> SIMULATED = new HashMap<>();

    private static JsonNode simulated(String variances, double tau) {
        return SIMULATED.computeIfAbsent(
                variances + tau,
                same -> Simulation.run(
                        TestService.shared().api(), Simulation.paperRequest(variances, tau, RUNS, POLICIES)));
    }

    @ParameterizedTest
    @CsvFileSource(resources = "/paper/regrets.csv", numLinesToSkip = 1)
    void regrets(String variances, double tau, String policy, String regret, double mean, double stdDev) {
        JsonNode ours = Simulation.resultOf(simulated(variances, tau), policy)
                .path("regret")
                .path(regret);

        assertThat(ours.path("mean").asDouble()).isCloseTo(mean, within(fourStandardErrors(stdDev) + 0.005));
        // One run in 2,000 that sticks to the second-best arm doubles the spread of the suboptimality regret.
        assertThat(ours.path("stdDev").asDouble() / stdDev)
                .isBetween(regret.equals("suboptimality") ? 0.3 : 0.8, regret.equals("suboptimality") ? 3 : 1.2);
        assertThat(ours.at("/curve/99/mean")).isEqualTo(ours.path("mean"));
    }

    @ParameterizedTest
    @CsvFileSource(resources = "/paper/flags.csv", numLinesToSkip = 1)
    void flags(String variances, double tau, String policy, String field, double rate) {
        double variance = Math.max(rate * (1 - rate), 1.0 / RUNS);

        assertThat(Simulation.resultOf(simulated(variances, tau), policy)
                        .path(field)
                        .asDouble())
                .isCloseTo(rate, within(fourStandardErrors(Math.sqrt(variance))));
    }

    @ParameterizedTest
    @CsvFileSource(resources = "/paper/bounds.csv", numLinesToSkip = 1)
    void bounds(String variances, double tau, String regret, double lower, double upper) {
        JsonNode ours = simulated(variances, tau).path("bounds").path(regret);

        assertThat(ours.path("lower").asDouble()).isCloseTo(lower, withinPercentage(1e-7));
        assertThat(ours.path("upper").asDouble()).isCloseTo(upper, withinPercentage(1e-7));
    }

    @ParameterizedTest
    @CsvSource({"large, 4.6", "large, 2", "small, 4.6", "small, 2"})
    void theUnitFreePosteriorBeatsThePapers(String variances, double tau) {
        JsonNode gaussian = Simulation.resultOf(simulated(variances, tau), "cvar-ts-gaussian");
        JsonNode paper = Simulation.resultOf(simulated(variances, tau), "cvar-ts-paper");

        for (String regret : tau > 2 ? List.of("suboptimality", "infeasibility") : List.of("risk")) {
            double ratio = gaussian.at("/regret/" + regret + "/mean").asDouble()
                    / paper.at("/regret/" + regret + "/mean").asDouble();
            System.out.printf(
                    "FIGURE %s, tau %s, %s: ratio %.3f, wrong flags %s%n",
                    variances, tau, regret, ratio, gaussian.path("wrongFlagRate"));
            assertThat(ratio).isLessThanOrEqualTo(0.55);
        }
        assertThat(gaussian.path("wrongFlagRate").asDouble()).isLessThanOrEqualTo(0.03);
    }

    @Tag("statistics")
    @ParameterizedTest
    @CsvSource({"large, 0.52", "small, 0.63"})
    void marabFlags(String variances, double rate) {
        JsonNode marab = Simulation.run(
                TestService.shared().api(), Simulation.paperRequest(variances, 2, 500, List.of("marab")));

        assertThat(marab.at("/results/0/wrongFlagRate").asDouble()).isCloseTo(rate, within(0.09));
    }

    @Tag("statistics")
    @ParameterizedTest
    @ValueSource(strings = {"cvar-ts-gaussian", "cvar-ts-empirical"})
    void regretLessThanDoublesOverTenTimesTheRounds(String policy) {
        Map<String, Object> request = Simulation.paperRequest("small", 2, 10, List.of(policy));
        request.put("horizon", 100_000);

        JsonNode curve = Simulation.run(TestService.shared().api(), request).at("/results/0/regret/risk/curve");

        System.out.printf("FIGURE %s: %s then %s%n", policy, curve.get(9), curve.get(99));
        assertThat(curve.at("/9/round").asInt()).isEqualTo(10_000);
        assertThat(curve.at("/99/mean").asDouble())
                .isLessThan(2 * curve.at("/9/mean").asDouble());
    }

    /** Of the difference between our mean and the reference's. */
    private static double fourStandardErrors(double stdDev) {
        return 4 * stdDev * Math.sqrt(1.0 / RUNS + 1.0 / REFERENCE_RUNS);
    }
}
