package dev.tailbound.decision;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tailbound.bandit.world.Worlds;
import dev.tailbound.support.Api;
import dev.tailbound.support.HttpRouter;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Trial;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class BaselineTest {
    private static final String HALF_AND_HALF =
            "'arms': ['a', 'b'], 'tau': 900, 'baseline': {'share': 0.5, 'weights': {'a': 1, 'b': 1}}";

    private final Api api = TestService.shared().api();
    private final ToDoubleFunction<String> losses = Trial.gaussians(1, 200, 20, 300, 20, 500, 20);

    @Test
    void watchThenATenthThenAll() {
        Trial trial = api.create(
                "'arms': ['a', 'b', 'c'], 'tau': 900, 'baseline': {'share': 1, 'weights': {'b': 3, 'c': 1}}");

        List<String> watched = trial.play(1000, 100, losses);
        assertThat(watched).doesNotContain("a");
        assertThat(Trial.share(watched, "b")).isCloseTo(0.75, within(0.04));
        assertThat(trial.status().at("/lift/baseline/losses").asInt()).isEqualTo(1000);
        assertThat(trial.status().at("/lift/meanSaved").isNull()).isTrue();
        assertThat(trial.armStatus("c").path("selectionProbability").asDouble()).isEqualTo(0.25);

        trial.patch("{'baseline': {'share': 0.9}}").expect(200);
        assertThat(Trial.share(trial.play(2000, 100, losses), "a")).isCloseTo(0.1, within(0.02));
        trial.patch("{'baseline': {'share': 0.1}}").expect(200);
        trial.on(TestService.replica().api()).play(2000, 100, losses);

        // The fixed split averages 0.75 × 300 + 0.25 × 500.
        JsonNode lift = trial.status().path("lift");
        assertThat(lift.path("meanSaved").asDouble()).isCloseTo(150, within(12.0));
        assertThat(lift.at("/meanSavedInterval/1").asDouble()
                        - lift.at("/meanSavedInterval/0").asDouble())
                .isBetween(10.0, 25.0);
        assertThat(lift.at("/baseline/losses").asInt()
                        + lift.at("/learned/losses").asInt())
                .isEqualTo(4000);

        trial.patch("{'baseline': {'weights': {'c': null}}}").expect(200);
        assertThat(trial.status().at("/lift/learned/losses").asInt()).isZero();
        trial.patch("{'baseline': null}").expect(200);
        assertThat(trial.status().path("lift").isNull()).isTrue();
    }

    /** Either side alone would give arm a half of the calls, so the true saving is 0. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "'a': {'maxShare': 0.5}",
                "'b': {'minShare': 0.5}",
                "'a': {'maxRate': {'calls': 500, 'per': 'PT1H'}}",
                "'a': {'maxInFlight': 50}"
            })
    void aSharedLimitLeavesTheSavingUnknownUntilItIsRemoved(String limit) {
        Trial trial =
                api.create(HALF_AND_HALF + ", 'lossTimeout': 'PT1H', 'timeoutLoss': 9000, 'limits': {" + limit + "}");
        trial.play(1000, 100, losses);
        assertThat(reasonForNoSaving(trial)).contains("limit");

        trial.patch("{'limits': null}").expect(200);
        assertThat(reasonForNoSaving(trial)).contains("limit");
        trial.play(1000, 100, losses);

        // Arm a averages 200, and the fixed split 250.
        JsonNode lift = trial.status().path("lift");
        assertThat(lift.path("meanSaved").asDouble()).isCloseTo(50, within(10.0));
        assertThat(lift.path("reason").isNull()).isTrue();
        assertThat(lift.at("/baseline/losses").asInt()
                        + lift.at("/learned/losses").asInt())
                .isEqualTo(1000);
    }

    @Test
    void soDoesAnArmThatRunsOutOfQuota() {
        Trial trial = api.create(HALF_AND_HALF);
        trial.play(500, 100, losses);
        trial.post("/observations", "{'observations': [{'arm': 'a', 'failed': true, 'retryAfter': 3600}]}")
                .expect(200);
        assertThat(trial.status().at("/lift/meanSaved").isNumber()).isTrue();

        trial.play(500, 100, losses);

        assertThat(reasonForNoSaving(trial)).contains("out of quota");
    }

    @Test
    void soDoesAnArmThatIsCrowded() {
        Trial trial = api.create(
                "'arms': ['a', 'b', 'c'], 'tau': 900, 'baseline': {'share': 0.5, 'weights': {'a': 1, 'b': 1}}");

        Worlds.withBackups(Worlds::small).counting(0, 1600).play(new HttpRouter(trial), HttpRouter.BATCH, 1);

        assertThat(reasonForNoSaving(trial)).contains("crowded");
    }

    private static String reasonForNoSaving(Trial trial) {
        JsonNode lift = trial.status().path("lift");
        assertThat(List.of(lift.path("meanSaved"), lift.path("meanSavedInterval")))
                .allMatch(JsonNode::isNull);
        return lift.path("reason").asString();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            {'share': 0.5}                      | needs a share and weights
            {'share': 2, 'weights': {'a': 1}}   | from 0 to 1
            {'share': 1, 'weights': {'z': 1}}   | not one of the arms
            {'share': 1, 'weights': {'a': 0}}   | a weight above 0
            """)
    void aBaselineThatCannotRouteIsRefused(String baseline, String cause) {
        assertThat(api.post("/v1/experiments", "{'arms': ['a'], 'tau': 1, 'baseline': " + baseline + "}")
                        .expect(400)
                        .path("detail")
                        .asString())
                .contains(cause);
    }
}
