package dev.tailbound.status;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.support.Api;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Trial;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** Each code is raised, and then cleared. */
class AttentionTest {
    private final Api api = TestService.shared().api();

    private Trial learned(String more) {
        Trial trial = api.create("'arms': ['a', 'b'], 'tau': 10" + more);
        trial.importCsv("arm,loss\n" + "a,1\na,2\nb,3\nb,4\n".repeat(200)).expect(200);
        return trial;
    }

    private static double healthy(String arm) {
        return arm.equals("a") ? 1.5 : 3.5;
    }

    private static List<String> codes(Trial trial) {
        return trial.status()
                .path("attention")
                .valueStream()
                .map(each ->
                        (each.path("code").asString() + " " + each.path("arm").asString("")).strip())
                .toList();
    }

    @Test
    void aHealthyExperimentRaisesNoneOnceItHasLearnedEvenWithCallsInFlight() {
        Trial trial = api.create("'arms': ['a', 'b', 'c'], 'tau': 17");
        ToDoubleFunction<String> losses = Trial.gaussians(1, 10, 7, 12, 1, 14, 1);
        trial.play(3000, 200, losses);

        for (int batch = 0; batch < 10; batch++) {
            List<JsonNode> inFlight = trial.decideMany(batch % 2 == 0 ? 200 : 500);
            assertThat(codes(trial)).isEmpty();
            trial.reportAll(inFlight, losses);
        }
    }

    @Test
    void anOutageShowsUntilTheArmIsBackAndItsFailuresAreNoLongerRecent() {
        Trial trial = learned("");
        trial.play(200, 20, arm -> arm.equals("a") ? 500 : 3);
        assertThat(codes(trial)).containsExactly("arm-down a", "served-over-budget");
        assertThat(api.get("/v1/attention").expect(200).findValuesAsString("key"))
                .contains(trial.key());

        trial.play(600, 20, AttentionTest::healthy);
        assertThat(codes(trial)).containsExactly("served-over-budget");

        trial.play(600, 200, AttentionTest::healthy);
        assertThat(codes(trial)).isEmpty();
        assertThat(trial.status().at("/served/risk").asDouble()).isGreaterThan(10);
        assertThat(api.get("/v1/attention").expect(200).findValuesAsString("key"))
                .doesNotContain(trial.key());
    }

    @Test
    void aHungArmIsSilentAndNotRecommended() {
        Trial trial = learned("");
        trial.play(100, 10, AttentionTest::healthy);
        List<JsonNode> hung = new ArrayList<>();
        for (int call = 0; call < 120; call++) {
            JsonNode decision = trial.decide();
            if (Trial.arm(decision).equals("b")) {
                trial.report(decision, 3).expect(201);

            } else {
                hung.add(decision);
            }
        }
        assertThat(codes(trial)).containsExactly("arm-silent a");
        assertThat(trial.status().path("recommendedArm").asString()).isEqualTo("b");

        trial.reportAll(hung, AttentionTest::healthy);
        assertThat(codes(trial)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void lossesThatStopArrivingShow(boolean safeguards) {
        Trial trial = learned(", 'safeguards': " + safeguards);
        trial.play(100, 10, AttentionTest::healthy);
        List<JsonNode> unanswered = trial.decideMany(1000);
        assertThat(codes(trial)).contains("losses-not-arriving");

        trial.reportAll(unanswered, AttentionTest::healthy);
        assertThat(codes(trial)).isEmpty();
    }

    @Test
    void aPinOverBudgetAndABudgetThatNoArmMeetsShow() {
        Trial trial = learned("");
        trial.patch("{'tau': 3, 'pinnedArm': 'b'}").expect(200);
        assertThat(codes(trial)).containsExactly("pinned-over-budget b");

        trial.patch("{'tau': 1, 'alpha': 0.2, 'pinnedArm': null}").expect(200);
        assertThat(codes(trial)).containsExactly("none-within-budget");

        trial.patch("{'tau': 3}").expect(200);
        assertThat(codes(trial)).isEmpty();
    }

    @Test
    void aTailOfNothingButFailuresIsSaturated() {
        Trial trial = api.create("'arms': ['a'], 'tau': 400");
        trial.importCsv("arm,loss\n" + ("a,30\n".repeat(23) + "a,530\n".repeat(2)).repeat(10))
                .expect(200);
        assertThat(codes(trial)).containsExactly("none-within-budget", "saturated-tail a");

        trial.patch("{'alpha': 0.8}").expect(200);
        assertThat(codes(trial)).isEmpty();
    }

    @Test
    void aMetricThatIsNeverReportedShows() {
        Trial trial = learned(", 'minimize': 'cost'");
        assertThat(codes(trial)).containsExactly("metric-not-reported a", "metric-not-reported b");

        trial.post(
                        "/observations",
                        Map.of(
                                "observations",
                                Stream.of("a", "a", "b", "b")
                                        .map(arm -> Map.of("arm", arm, "loss", 2, "metrics", Map.of("cost", 1)))
                                        .toList()))
                .expect(200);
        assertThat(codes(trial)).isEmpty();
    }

    @Test
    void anOutageOfOneSegmentAndTooManySegmentsShow() {
        Trial trial = learned("");
        trial.post(
                        "/observations",
                        Map.of(
                                "observations",
                                Collections.nCopies(10, Map.of("arm", "a", "loss", 99, "segment", "eu"))))
                .expect(200);
        assertThat(codes(trial)).containsExactly("arm-down a");
        assertThat(trial.status().at("/attention/0/segment").asString()).isEqualTo("eu");
        trial.post("/resets", "{'arms': ['a']}").expect(200);

        trial.post(
                        "/observations",
                        Map.of(
                                "observations",
                                IntStream.range(0, 1000)
                                        .mapToObj(n -> Map.of("arm", "b", "loss", 3, "segment", "s" + n))
                                        .toList()))
                .expect(200);
        assertThat(codes(trial)).containsExactly("too-many-segments");

        trial.play(5100, 1000, AttentionTest::healthy);
        assertThat(codes(trial)).isEmpty();
    }
}
