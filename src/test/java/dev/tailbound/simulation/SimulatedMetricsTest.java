package dev.tailbound.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tailbound.support.Api;
import dev.tailbound.support.Simulation;
import dev.tailbound.support.TestService;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class SimulatedMetricsTest {
    private static final String REQUEST = """
            {'tau': 10, 'minimize': 'cost', 'budgets': [{'metric': 'error', 'alpha': 0, 'tau': 0.05}], 'seed': 1,
             'horizon': 1500, 'runs': 5, 'policies': ['cvar-ts-empirical', 'mean-ts', 'marab'], 'arms': [
               {'key': 'fast', 'samples': [1], 'metrics': {'cost': {'samples': [3]}, 'error': {'samples': [0]}}},
               {'key': 'right', 'samples': [5], 'metrics': {'cost': {'samples': [2]}, 'error': {'samples': [0]}}},
               {'key': 'flaky', 'samples': [5], 'metrics': {'cost': {'samples': [1]}, 'error': {'samples': [0, 0, 0, 1]}}}]}""";

    private final Api api = TestService.shared().api();

    @Test
    void theCheapestArmWithinEveryBudgetIsLearned() {
        JsonNode done = Simulation.run(api, REQUEST);
        JsonNode ordinary = Simulation.resultOf(done, "mean-ts");

        assertThat(done.path("instance").findValuesAsString("class"))
                .containsExactly("suboptimal", "optimal", "deceiver");
        assertThat(Simulation.resultOf(done, "cvar-ts-empirical")
                        .path("lateOptimalShare")
                        .asDouble())
                .isGreaterThan(0.95);
        assertThat(ordinary.path("overBudgetShare").asDouble()).isGreaterThan(0.95);
        // Each round of the flaky arm is 0.25 - 0.05 over the budget that it misses.
        assertThat(ordinary.at("/regret/infeasibility/mean").asDouble())
                .isCloseTo(0.2 * 1500 * ordinary.at("/traffic/2").asDouble(), within(1e-6));
    }

    @Test
    void aFailureCountsInTheErrorMetricAsALiveOneDoes() {
        String failing = REQUEST.replace("{'key': 'flaky',", "{'key': 'flaky', 'failureRate': 0.25,")
                .replace("[0, 0, 0, 1]", "[0]")
                .replace("'tau': 10,", "'tau': 10, 'failureLoss': 6,");

        JsonNode done = Simulation.run(api, failing);

        assertThat(done.at("/instance/arms/2/metrics/error/mean").asDouble()).isCloseTo(0.25, within(1e-12));
        assertThat(Simulation.resultOf(done, "cvar-ts-empirical")
                        .at("/traffic/1")
                        .asDouble())
                .isGreaterThan(0.8);
        JsonNode served = Simulation.resultOf(done, "mean-ts").path("served");
        assertThat(served.at("/metrics/error").asDouble())
                .isEqualTo(served.path("failureRate").asDouble())
                .isPositive();
    }

    @Test
    void anArmMustGiveEveryMetric() {
        api.post(Simulation.PATH, REQUEST.replace("'cost': {'samples': [2]}, ", ""))
                .expectInvalid("/arms/1/metrics/cost");
    }
}
