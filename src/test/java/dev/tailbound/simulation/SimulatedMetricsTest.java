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
    void anArmMustGiveEveryMetric() {
        api.post(Simulation.PATH, REQUEST.replace("'cost': {'samples': [2]}, ", ""))
                .expectInvalid("/arms/1/metrics/cost");
    }
}
