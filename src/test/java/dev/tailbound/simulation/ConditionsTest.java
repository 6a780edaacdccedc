package dev.tailbound.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tailbound.support.Api;
import dev.tailbound.support.Simulation;
import dev.tailbound.support.TestService;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class ConditionsTest {
    private final Api api = TestService.shared().api();

    private JsonNode run(String fields) {
        return Simulation.run(api, "{'seed': 1, " + fields + "}");
    }

    /** Pollaczek and Khinchine: at half its capacity, a fixed 100 ms waits 50 ms on average. */
    @Test
    void oneSlotQueuesAsTheoryHasIt() {
        JsonNode done = run(
                "'arms': [{'key': 'a', 'samples': [100], 'slots': 1}], 'tau': 900, 'callsPerSecond': 5, 'horizon': 20000, 'runs': 3, 'policies': ['least-connections']");

        assertThat(done.path("results")).isEmpty();
        assertThat(done.at("/balancers/0/served/mean").asDouble()).isCloseTo(150, within(3.0));
    }

    @Test
    void theGainOverLeastConnectionsIsShownUnasked() {
        JsonNode done = run("""
                'arms': [{'key': 'a', 'mean': 200, 'stdDev': 50, 'slots': 12}, {'key': 'b', 'mean': 300, 'stdDev': 75, 'slots': 24}, {'key': 'c', 'mean': 400, 'stdDev': 100}],
                'tau': 900, 'callsPerSecond': 100, 'horizon': 5000, 'runs': 3""");

        assertThat(done.at("/results/0/served/mean").asDouble())
                .isLessThan(0.97 * done.at("/balancers/0/served/mean").asDouble());
        assertThat(done.at("/results/0/traffic/0").asDouble()).isBetween(0.5, 0.62);
    }

    @Test
    void eachSegmentIsJudgedByItsOwnTruth() {
        JsonNode done = run("""
                'arms': [{'key': 'a', 'mean': 100, 'stdDev': 10}, {'key': 'b', 'mean': 200, 'stdDev': 10}], 'tau': 900, 'horizon': 2000, 'runs': 3, 'safeguards': true,
                'segments': [{'key': 'near', 'share': 3}, {'key': 'far', 'arms': {'a': {'mean': 400, 'stdDev': 10}}}]""");

        assertThat(done.path("segments").findValuesAsString("optimalArm")).containsExactly("a", "b");
        assertThat(done.at("/results/0/lateOptimalShare").asDouble()).isGreaterThan(0.95);
        assertThat(done.at("/results/0/traffic/0").asDouble()).isCloseTo(0.75, within(0.05));
    }

    @Test
    void failuresRuleAnArmOutAndALimitHoldsTheNextBack() {
        JsonNode done = run("""
                'arms': [{'key': 'a', 'samples': [10], 'failureRate': 0.2}, {'key': 'b', 'samples': [20]}, {'key': 'c', 'samples': [30]}],
                'tau': 100, 'horizon': 2000, 'runs': 3, 'safeguards': true, 'limits': {'b': {'maxShare': 0.6}}""");

        assertThat(done.at("/instance/arms/0/mean").asDouble()).isCloseTo(0.8 * 10 + 0.2 * 300, within(1e-9));
        assertThat(done.at("/results/0/traffic/1").asDouble()).isBetween(0.55, 0.61);
        assertThat(done.at("/results/0/served/failureRate").asDouble()).isBetween(0.0001, 0.02);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            ", 'slots': 2}], 'tau': 1"                                                      | callsPerSecond
            ", 'failureRate': 0.1}], 'tau': 0"                                              | failureLoss
            "}], 'tau': 1, 'segments': [{'key': 's', 'arms': {'z': {'samples': [1]}}}]"     | not one of the arms
            "}], 'tau': 1, 'limits': {'a': {'maxShare': 0.5}}"                              | without an arm
            """)
    void whatCannotBePlayedIsRefused(String rest, String cause) {
        assertThat(api.post(Simulation.PATH, "{'arms': [{'key': 'a', 'samples': [1]" + rest + "}")
                        .expect(400)
                        .path("detail")
                        .asString())
                .contains(cause);
    }
}
