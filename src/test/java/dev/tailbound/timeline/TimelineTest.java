package dev.tailbound.timeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tailbound.support.Reply;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Trial;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class TimelineTest {
    @Test
    void spansTheWholeLifeInAtMost500PointsThatAgreeWithTheLog() {
        Trial trial = TestService.shared().api().create("'arms': ['a', 'b'], 'tau': 17");
        assertThat(trial.get("/timeline").expect(200).path("points")).hasSize(1);
        List<String> arms = trial.play(12_345, 700, Trial.gaussians(1, 10, 6, 12, 1));
        trial.patch("{'tau': 5}").expect(200);

        Reply timeline = trial.get("/timeline");

        JsonNode points = timeline.expect(200).path("points");
        assertThat(points.size()).isBetween(250, 500);
        assertThat(points.valueStream()
                        .map(point -> point.path("round").asInt())
                        .toList())
                .isSorted()
                .startsWith(40, 80)
                .endsWith(12_320, 12_345);
        assertThat(points)
                .allMatch(point -> point.at("/arms/0/decisions").asInt()
                        == Collections.frequency(
                                arms.subList(0, point.path("round").asInt()), "a"));
        JsonNode beforePatch = points.get(points.size() - 2);
        assertThat(beforePatch.path("feasibilityProbability").asDouble()).isEqualTo(1);
        assertThat(beforePatch.at("/arms/1/risk").asDouble()).isCloseTo(12 + 2.0627, within(0.1));
        JsonNode present = points.get(points.size() - 1);
        assertThat(present.path("feasibilityProbability").asDouble()).isZero();
        assertThat(present.path("regret")).isEqualTo(trial.status().path("regret"));
        trial.with("If-None-Match", timeline.header("ETag")).get("/timeline").expect(304);
        assertThat(TestService.shared()
                        .database()
                        .jdbc()
                        .queryForObject(
                                "SELECT count(*) FROM checkpoint JOIN experiment ON id = experiment_id WHERE key = ?",
                                Integer.class,
                                trial.key()))
                .isEqualTo(points.size() - 1);
    }
}
