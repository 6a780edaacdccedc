package dev.tailbound.experiment;

import static dev.tailbound.support.Trial.gaussians;
import static dev.tailbound.support.Trial.share;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.support.Api;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Together;
import dev.tailbound.support.Trial;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** Each change is sent to one replica, and its effect is read from another. */
class PatchTest {
    private final Api api = TestService.shared().api();
    private final Api elsewhere = TestService.replica().api();

    @Test
    void aTighterBudgetMovesTheTrafficAtOnce() {
        Trial trial = api.create("'arms': ['a', 'b'], 'tau': 100");
        trial.play(1000, 500, gaussians(1, 10, 5, 12, 1));
        assertThat(share(trial.play(200, 200, gaussians(2, 10, 5, 12, 1)), "a")).isGreaterThan(0.95);

        trial.on(elsewhere).patch("{'tau': 17}").expect(200);
        assertThat(trial.decideMany(50).stream().map(Trial::arm)).containsOnly("b");

        trial.on(elsewhere).patch("{'alpha': 0.5}").expect(200);
        assertThat(trial.status().path("recommendedArm").asString()).isEqualTo("a");
        JsonNode changes = trial.get("/changes").expect(200).path("changes");
        assertThat(changes.valueStream().map(each -> each.path("round") + " " + each.path("change")))
                .containsExactly("1200 {\"tau\":17.0}", "1250 {\"alpha\":0.5}");
    }

    @Test
    void aBetterArmAddedLaterGetsAnEvenShareUntilItsLossesComeAndThenWins() {
        Trial trial = api.create("'arms': ['a', 'b'], 'tau': 100, 'safeguards': false");
        ToDoubleFunction<String> losses = gaussians(1, 10, 1, 12, 1, 8, 1);
        trial.play(1000, 50, losses);

        trial.on(elsewhere).patch("{'arms': ['c', 'a', 'b']}").expect(200);

        List<JsonNode> meanwhile = trial.decideMany(300);
        // A third of the rounds, and its two of warm-up.
        assertThat(meanwhile.stream().map(Trial::arm).filter("c"::equals).count())
                .isBetween(98L, 102L);
        trial.reportAll(meanwhile, losses);
        assertThat(share(trial.play(300, 50, losses), "c")).isGreaterThan(0.95);
        assertThat(trial.get("").expect(200).path("arms").toString()).isEqualTo("[\"c\",\"a\",\"b\"]");
    }

    @Test
    void aRetiredArmIsNeverServedTakesLateLossesAndComesBackWithItsEvidence() {
        Trial trial = api.create("'arms': ['a', 'b'], 'tau': 100");
        trial.play(200, 100, arm -> arm.equals("a") ? 1 : 2);
        JsonNode late = trial.decide("{'eligibleArms': ['a']}");
        long before = trial.armStatus("a").path("losses").asLong();

        assertThat(trial.on(elsewhere)
                        .patch("{'arms': ['b']}")
                        .expect(200)
                        .at("/retiredArms/0")
                        .asString())
                .isEqualTo("a");

        assertThat(trial.play(100, 100, arm -> 2)).containsOnly("b");
        assertThat(Trial.arm(trial.decide("{'eligibleArms': ['a', 'b']}"))).isEqualTo("b");
        trial.post("/decisions", "{'eligibleArms': ['a']}").expectProblem(409, "arm-conflict");
        assertThat(trial.status().path("recommendedArm").asString()).isEqualTo("b");
        trial.report(late, 1).expect(201);
        trial.on(elsewhere).patch("{'arms': ['a', 'b']}").expect(200);
        assertThat(trial.armStatus("a").path("losses").asLong()).isEqualTo(before + 1);
        assertThat(trial.decide().properties())
                .map(field -> field.getValue().asString())
                .contains("a", "within-budget");
    }

    @Test
    void aPinBeatsStickinessAndLeavesItIntact() {
        Trial trial = api.create("'arms': ['a', 'b'], 'tau': 1, 'sticky': true");
        assertThat(Trial.arm(trial.decide("{'subject': 's'}"))).isEqualTo("a");

        trial.on(elsewhere).patch("{'pinnedArm': 'b'}").expect(200);

        assertThat(trial.decide("{'subject': 's'}").properties())
                .map(field -> field.getValue().asString())
                .contains("b", "pinned");
        assertThat(trial.armStatus("b").path("selectionProbability").asDouble()).isEqualTo(1);
        trial.post("/decisions", "{'eligibleArms': ['a']}").expectProblem(409, "arm-conflict");
        trial.patch("{'arms': ['a']}").expectProblem(409, "arm-conflict");
        trial.on(elsewhere).patch("{'pinnedArm': null}").expect(200);
        assertThat(trial.decide("{'subject': 's'}").properties())
                .map(field -> field.getValue().asString())
                .contains("a", "sticky");
    }

    @Test
    void underLoadAChangeHoldsFromExactlyItsRecordedRound() {
        Trial trial = api.unchecked().create("'arms': ['a', 'b'], 'tau': 1");

        List<List<JsonNode>> made = Together.run(
                8,
                client -> IntStream.range(0, 60)
                        .mapToObj(call -> {
                            if (client == 0 && call == 20) {
                                trial.on(elsewhere).patch("{'pinnedArm': 'b'}").expect(200);
                            }
                            return trial.decide();
                        })
                        .toList());

        long round = trial.get("/changes").expect(200).at("/changes/0/round").asLong();
        assertThat(made.stream().flatMap(List::stream))
                .allMatch(decision -> decision.path("reason").asString().equals("pinned")
                        == (decision.path("round").asLong() > round));
    }

    @Test
    void ifMatchLetsOneOfTwoRivalsThroughWhateverTheTraffic() {
        Trial trial = api.create("'arms': ['a'], 'tau': 1");
        Trial guarded = trial.with("If-Match", trial.get("").header("ETag"));
        trial.decide();

        assertThat(Together.run(
                        2,
                        rival -> guarded.patch("{'tau': " + (2 + rival) + "}").status()))
                .containsExactlyInAnyOrder(200, 412);
        trial.with("If-Match", "*").patch("{'tau': 5}").expect(200);
        guarded.api().delete(trial.path()).expectProblem(412, "precondition-failed");
        api.with("If-Match", trial.get("").header("ETag")).delete(trial.path()).expect(204);
    }

    @Test
    void aNullDoesNotLoosenTheBudget() {
        Trial trial = api.create("'arms': ['a'], 'tau': 1, 'alpha': 0.99");

        trial.patch("{'alpha': null}").expectInvalid("/alpha");

        assertThat(trial.status().path("alpha").asDouble()).isEqualTo(0.99);
    }

    @Test
    void theFirstAndTheCurrentDefinitionAreBothRepeats() {
        String first = "{'key': 'patched', 'arms': ['a', 'b'], 'tau': 1}";
        api.post("/v1/experiments", first).expect(201);
        new Trial(api, "patched").patch("{'tau': 2, 'arms': ['c', 'a']}").expect(200);

        assertThat(api.post("/v1/experiments", first).expect(200).path("tau").asDouble())
                .isEqualTo(2);
        api.post("/v1/experiments", "{'key': 'patched', 'arms': ['c', 'a'], 'tau': 2}")
                .expect(200);
        api.post("/v1/experiments", "{'key': 'patched', 'arms': ['c', 'a'], 'tau': 1}")
                .expect(409);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "'tau': null | /tau",
                "'arms': [] | /arms",
                "'tau': 2, 'pinnedArm': 'z' | /pinnedArm",
                "'tau': 2, 'policy': 'cvar-ts-paper' | /policy"
            })
    void aRefusedPatchChangesNothing(String fields, String pointer) {
        Trial trial = api.create("'arms': ['a'], 'tau': 1");
        JsonNode before = trial.get("").json();

        api.send("PATCH", trial.path(), "{" + fields + "}").expectInvalid(pointer);

        assertThat(trial.get("").json()).isEqualTo(before);
        assertThat(trial.get("/changes").expect(200).path("changes")).isEmpty();
    }
}
