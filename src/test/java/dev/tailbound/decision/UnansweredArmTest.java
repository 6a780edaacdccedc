package dev.tailbound.decision;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.tailbound.support.TestService;
import dev.tailbound.support.Trial;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** The best arm, a, stops giving losses in one way or another. Arm b is healthy, and slower. */
class UnansweredArmTest {
    private static final String TWO = "'arms': ['a', 'b'], 'tau': 900";

    private final Trial trial = TestService.shared().api().unchecked().create(TWO);
    private final ToDoubleFunction<String> losses = Trial.gaussians(1, 200, 20, 300, 20);

    /** Returns the arms in the order served. */
    private List<String> play(int rounds, int batch, String endingOfA) {
        List<String> arms = new ArrayList<>();
        while (arms.size() < rounds) {
            Trial replica = arms.size() % 100 < 50
                    ? trial
                    : trial.on(TestService.replica().api().unchecked());
            for (JsonNode decision : replica.decideMany(batch)) {
                arms.add(Trial.arm(decision));
                if (!Trial.arm(decision).equals("a")) {
                    replica.report(decision, losses.applyAsDouble("b")).expect(201);
                } else if (endingOfA.equals("cancelled")) {
                    replica.cancel(decision).expect(204);
                } else {
                    replica.post("/losses", "{'decisionId': " + decision.path("id") + ", " + endingOfA + "}")
                            .expect(201);
                }
            }
        }
        return arms;
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            'failed': true, 'retryAfter': 0 | 1  | 60 | refusing
            'failed': true, 'retryAfter': 0 | 20 | 60 | refusing
            cancelled                       | 1  | 80 | unused
            cancelled                       | 20 | 80 | unused
            'abandoned': true, 'loss': 50   | 10 | 80 | unused
            'abandoned': true, 'loss': 250  | 10 | 80 | unused
            """)
    void itLosesItsTrafficNeedsAttentionAndComesBack(String ending, int batch, int most, String health) {
        trial.play(200, 20, losses);

        assertThat(Collections.frequency(play(600, batch, ending), "a")).isLessThanOrEqualTo(most);

        JsonNode status = trial.on(TestService.shared().api()).status();
        assertThat(status.path("attention").valueStream())
                .extracting(
                        item -> item.path("code").asString(),
                        item -> item.path("arm").asString(""))
                .contains(tuple("arm-" + health, "a"));
        assertThat(status.at("/arms/0/health").asString()).isEqualTo(health);
        assertThat(status.path("recommendedArm").asString()).isEqualTo("b");
        assertThat(status.path("tiedWith")).isEmpty();
        assertThat(trial.get("/decisions?afterRound=300").json().findValuesAsString("safeguard"))
                .contains("rest");

        assertThat(Trial.share(trial.play(600, 20, losses).subList(400, 600), "a"))
                .isGreaterThan(0.9);
        assertThat(trial.status().findValuesAsString("code")).doesNotContain("arm-" + health);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void callersWhoTurnAwayWhatIsOverTheLimitsRestNoArm(boolean rebuilds) {
        trial.play(200, 20, losses);
        String once = "{'maxRate': {'calls': 1, 'per': 'PT1H'}}";
        trial.patch("{'limits': {'a': " + once + ", 'b': " + once + "}}").expect(200);
        trial.play(2, 1, losses);
        trial.decideMany(30).forEach(overLimit -> trial.cancel(overLimit).expect(204));

        trial.patch("{'limits': null}").expect(200);
        if (rebuilds) {
            trial.post("/rebuilds", null).expect(200);
        }

        assertThat(Trial.share(trial.play(20, 1, losses), "a")).isGreaterThan(0.8);
    }

    @Test
    void aResetEndsItsRests() {
        play(200, 20, "cancelled");
        assertThat(trial.status().findValuesAsString("code")).containsExactly("arm-unused");

        trial.post("/resets", "{'arms': ['a']}").expect(200);

        assertThat(trial.status().path("attention")).isEmpty();
        assertThat(trial.play(10, 1, losses)).contains("a");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aResetOrAnAnswerEndsItsRestsAlsoWhileSafeguardsAreOff(boolean resets) {
        play(200, 20, "cancelled");
        trial.patch("{'safeguards': false}").expect(200);

        if (resets) {
            trial.post("/resets", "{'arms': ['a']}").expect(200);
        } else {
            assertThat(trial.play(20, 1, losses)).contains("a");
        }

        trial.patch("{'safeguards': true}").expect(200);
        assertThat(trial.status().findValuesAsString("code")).doesNotContain("arm-unused");
    }

    @Test
    void withoutSafeguardsTheSequenceOfArmsIsUntouched() {
        trial.patch("{'safeguards': false}").expect(200);
        trial.play(200, 20, losses);

        assertThat(Trial.share(play(100, 20, "cancelled"), "a")).isGreaterThan(0.9);
    }
}
