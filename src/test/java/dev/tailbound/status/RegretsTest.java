package dev.tailbound.status;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tailbound.support.TestService;
import dev.tailbound.support.Trial;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class RegretsTest {
    private static final double TAU = 10;
    private static final double FAILURE = 500;

    private double suboptimality;
    private double infeasibility;

    /** A fifth of the calls go to b, which costs 2 more than a while a works. The test prices each call as it makes it. */
    @ParameterizedTest
    @ValueSource(strings = {"", "eu"})
    void anOutageAndItsEndAddOnlyTheCostOfTheirOwnCalls(String segment) {
        Trial trial = learned();

        play(trial, segment, 2000, false);
        assertRegrets(trial, segment, 1);

        play(trial, segment, 1000, true);
        assertThat(status(trial, segment).at("/arms/0/health").asString()).isEqualTo("down");
        assertRegrets(trial, segment, 5);

        play(trial, segment, 3000, false);
        assertThat(status(trial, segment).at("/arms/0/health").asString()).isNotEqualTo("down");
        assertRegrets(trial, segment, 25);
    }

    @Test
    void resettingTheArmThatWasDownKeepsTheCostOfItsOutage() {
        Trial trial = learned();
        play(trial, "", 1000, false);
        play(trial, "", 500, true);

        trial.post("/resets", "{'arms': ['a']}").expect(200);
        play(trial, "", 500, false);

        assertRegrets(trial, "", 10);
    }

    @Test
    void aSegmentThatIsSetApartDuringAnOutageKeepsTheCostOfItsHealthyCalls() {
        Trial trial = learned();
        play(trial, "eu", 500, false);
        double ofItsHealthyCalls = suboptimality;
        play(trial, "", 300, true);
        assertThat(status(trial, "eu").path("mode").asString()).isEqualTo("shared");

        for (int batch = 0; batch < 10; batch++) {
            JsonNode decided = trial.post("/decisions/batch", Map.of("count", 20, "segment", "eu"))
                    .expect(201);
            trial.reportAll(List.copyOf(decided.path("decisions").values()), arm -> arm.equals("a") ? FAILURE : 8);
        }

        JsonNode status = status(trial, "eu");
        assertThat(status.path("mode").asString()).isEqualTo("alone");
        // While it was shared it bore only its share of that regret, which the outage's calls to b thinned.
        assertThat(status.at("/regret/suboptimality").asDouble()).isPositive().isLessThan(ofItsHealthyCalls);
        // Its 400 healthy calls to a would come to 196,000 at the price of a failure.
        assertThat(status.at("/regret/infeasibility").asDouble()).isLessThan(40 * FAILURE);
    }

    private static Trial learned() {
        Trial trial =
                TestService.shared().api().create("'arms': ['a', 'b'], 'tau': 10, 'limits': {'b': {'minShare': 0.2}}");
        trial.importCsv("arm,loss\n" + "a,1\na,2\nb,3\nb,4\n".repeat(200)).expect(200);
        return trial;
    }

    private void play(Trial trial, String segment, int calls, boolean isDown) {
        Trial quick = trial.on(trial.api().unchecked());
        Map<String, Object> request = segment.isEmpty() ? Map.of("count", 20) : Map.of("count", 20, "segment", segment);
        for (int made = 0; made < calls; made += 20) {
            JsonNode batch = quick.post("/decisions/batch", request).expect(201);
            quick.reportAll(List.copyOf(batch.path("decisions").values()), arm -> {
                suboptimality += arm.equals("b") && !isDown ? 2 : 0;
                infeasibility += arm.equals("a") && isDown ? FAILURE - TAU : 0;
                return arm.equals("b") ? 3.5 : isDown ? FAILURE : 1.5;
            });
        }
    }

    private static JsonNode status(Trial trial, String segment) {
        return trial.get("/status?segment=" + segment).expect(200);
    }

    /** The service knows of a change only some calls after it. */
    private void assertRegrets(Trial trial, String segment, double percent) {
        JsonNode regret = status(trial, segment).path("regret");
        assertThat(regret.path("suboptimality").asDouble()).isCloseTo(suboptimality, withinPercentage(percent));
        assertThat(regret.path("infeasibility").asDouble()).isCloseTo(infeasibility, withinPercentage(percent));
    }
}
