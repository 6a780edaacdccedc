package dev.tailbound.decision;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tailbound.support.Api;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Trial;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class SegmentedDecisionsTest {
    private static final String ODD = "=<b>'Zürich\"; --";

    private final Api api = TestService.shared().api();

    private static List<JsonNode> decide(Trial trial, String segment, int count) {
        return List.copyOf(trial.post("/decisions/batch", Map.of("count", count, "segment", segment))
                .expect(201)
                .path("decisions")
                .values());
    }

    private static JsonNode status(Trial trial, String segment) {
        return trial.get("/status?segment=" + URLEncoder.encode(segment, UTF_8)).expect(200);
    }

    @Test
    void oneThatDiffersGoesItsOwnWayAndReplicasAgree() {
        Function<Api, List<String>> run = other -> {
            Trial trial = api.create("'arms': ['a', 'b'], 'tau': 50");
            ToDoubleFunction<String> usual = Trial.gaussians(1, 10, 1, 20, 1);
            ToDoubleFunction<String> odd = Trial.gaussians(2, 30, 1, 20, 1);
            List<String> arms = new ArrayList<>();
            for (int batch = 0; batch < 90; batch++) {
                String segment = List.of("eu", "us", ODD).get(batch % 3);
                List<JsonNode> made = decide(trial.on(api.unchecked()), segment, 10);
                trial.on(other.unchecked()).reportAll(made, segment.equals(ODD) ? odd : usual);
                made.forEach(decision -> arms.add(Trial.arm(decision)));
            }
            assertThat(trial.get("/segments")
                            .expect(200)
                            .path("segments")
                            .valueStream()
                            .map(each -> Stream.of("segment", "mode", "losses", "recommendedArm")
                                    .map(name -> each.path(name).asString())
                                    .toList()))
                    .containsExactly(
                            List.of(ODD, "alone", "300", "b"),
                            List.of("eu", "shared", "300", "a"),
                            List.of("us", "shared", "300", "a"));
            assertThat(status(trial, ODD).at("/arms/0/mean").asDouble()).isCloseTo(30, within(1.5));
            assertThat(trial.status().path("losses").asInt()).isEqualTo(900);
            assertThat(trial.with("Accept", "text/csv").get("/decisions").body())
                    .contains(",\"'=<b>");
            return arms;
        };

        assertThat(run.apply(TestService.replica().api())).isEqualTo(run.apply(api));
    }

    @Test
    void aCommitWritesOnlyThePartsThatItChanged() {
        Trial trial = api.create("'arms': ['a', 'b', 'c'], 'tau': 50");
        Stream.of("x", "y").forEach(segment -> trial.reportAll(decide(trial, segment, 6), arm -> 1));

        trial.report(trial.decide("{'segment': 'x', 'eligibleArms': ['b']}"), 1).expect(201);

        assertThat(TestService.shared()
                        .database()
                        .jdbc()
                        .queryForList(
                                "SELECT segment || part FROM learner_part p JOIN experiment e ON id = experiment_id WHERE key = ? AND p.xmin = e.xmin",
                                String.class,
                                trial.key()))
                .containsExactlyInAnyOrder("x-1", "x1");
    }

    @Test
    void pastTheLimitANewSegmentIsServedFromTheCommonEvidence() {
        Trial trial = api.create("'arms': ['a', 'b'], 'tau': 50");
        trial.post(
                        "/observations",
                        Map.of(
                                "observations",
                                IntStream.range(0, 1000)
                                        .mapToObj(n -> Map.of(
                                                "arm", n % 2 == 0 ? "a" : "b", "loss", 2 - n % 2, "segment", "s" + n))
                                        .toList()))
                .expect(200);

        JsonNode late = trial.decide("{'segment': 'one too many'}");
        trial.report(late, 1).expect(201);

        assertThat(Trial.arm(late)).isEqualTo("b");
        assertThat(trial.status().path("segments").asInt()).isEqualTo(1000);
        assertThat(trial.on(api.unchecked()).get("/segments").json().path("segments"))
                .hasSize(1000);
        trial.post("/decisions", Map.of("segment", "x".repeat(129))).expectInvalid("/segment");
    }

    @Test
    void aSegmentsOwnTauMergesAndHoldsFromItsFirstCallOverOfrepToo() {
        Trial trial = api.create("'arms': ['a', 'b'], 'tau': 6, 'tauBySegment': {'old': 1}");
        trial.importCsv("arm,loss\n" + "a,0\na,0\na,9\nb,5\n".repeat(200)).expect(200);

        assertThat(trial.patch("{'tauBySegment': {'batch': 10, 'old': null}}")
                        .expect(200)
                        .path("tauBySegment")
                        .toString())
                .isEqualTo("{\"batch\":10.0}");
        assertThat(Stream.of("batch", "live")
                        .map(segment -> api.post(
                                        "/ofrep/v1/evaluate/flags/" + trial.key(),
                                        Map.of("context", Map.of("segment", segment)))
                                .expect(200)
                                .path("value")
                                .asString()))
                .containsExactly("a", "b");
        assertThat(status(trial, "batch").path("tau").asDouble()).isEqualTo(10);
    }

    @Test
    void fallbacksAreTheOtherEligibleArmsWithThoseThatAreDownLast() {
        Trial trial = api.create("'arms': ['a', 'b', 'c', 'd', 'e'], 'tau': 10");
        trial.importCsv("arm,loss\n" + "a,1\nb,50\nc,3\nd,2\ne,4\n".repeat(200)).expect(200);
        trial.post("/observations", Map.of("observations", Collections.nCopies(10, Map.of("arm", "a", "loss", 20))))
                .expect(200);

        assertThat(trial.decide("{'fallbacks': 9}")
                        .path("fallbacks")
                        .valueStream()
                        .map(JsonNode::asString))
                .containsExactly("c", "e", "b", "a");
        assertThat(trial.decide("{'fallbacks': 1, 'eligibleArms': ['b', 'c', 'e']}")
                        .path("fallbacks")
                        .toString())
                .isEqualTo("[\"e\"]");
        assertThat(trial.decide().has("fallbacks")).isFalse();
    }
}
