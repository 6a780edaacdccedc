package dev.tailbound.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.support.Api;
import dev.tailbound.support.Simulation;
import dev.tailbound.support.TestService;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class ChangingArmsTest {
    private final Api api = TestService.shared().api();

    @Test
    void safeguardsBringBackAnArmThatAnOutageWouldEndForGood() {
        String request = """
                {'arms': [{'key': 'a', 'mean': 200, 'stdDev': 40,
                           'changes': [{'round': 1000, 'samples': [30000]}, {'round': 1500, 'mean': 200, 'stdDev': 40}]},
                          {'key': 'b', 'mean': 300, 'stdDev': 40}],
                 'tau': 600, 'horizon': 3000, 'runs': 5, 'seed': 1, 'feedbackDelay': 10%s}""";

        JsonNode plain = Simulation.run(api, request.formatted("")).at("/results/0");
        JsonNode guarded =
                Simulation.run(api, request.formatted(", 'safeguards': true")).at("/results/0");

        assertThat(plain.path("lateOptimalShare").asDouble()).isLessThan(0.05);
        assertThat(plain.path("incidents").asDouble()).isZero();
        assertThat(guarded.path("lateOptimalShare").asDouble()).isGreaterThan(0.95);
        assertThat(guarded.path("incidents").asDouble()).isEqualTo(2);
    }

    /** The only arm is 2 over budget in rounds 4 to 6, so then nothing is within it, and nothing is less risky. */
    @Test
    void eachRoundIsJudgedByTheTruthOfItsTime() {
        JsonNode done = Simulation.run(api, """
                {'arms': [{'key': 'a', 'samples': [1], 'changes': [{'round': 4, 'samples': [7]}, {'round': 7, 'samples': [2]}]}],
                 'tau': 5, 'horizon': 10, 'runs': 1}""");

        assertThat(Stream.of(
                                "/results/0/overBudgetShare",
                                "/results/0/regret/infeasibility/mean",
                                "/results/0/regret/risk/mean",
                                "/instance/arms/0/mean")
                        .map(field -> done.at(field).asDouble()))
                .containsExactly(0.3, 0.0, 0.0, 2.0);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "{'round': 5, 'samples': [1]}, {'round': 5, 'samples': [2]} | /arms/0/changes/1/round",
                "{'round': 1001, 'samples': [1]} | /arms/0/changes/0/round",
                "{'round': 5} | /arms/0/changes/0"
            })
    void aChangeThatCouldNotHappenIsRefused(String changes, String pointer) {
        api.post(Simulation.PATH, "{'arms': [{'key': 'a', 'samples': [1], 'changes': [" + changes + "]}], 'tau': 5}")
                .expectInvalid(pointer);
    }
}
