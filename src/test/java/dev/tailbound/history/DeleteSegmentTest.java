package dev.tailbound.history;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.support.Api;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Trial;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class DeleteSegmentTest {
    private final Api api = TestService.shared().api();

    @Test
    void itFreesAPlace() {
        // So many arms leave room for 50 segments.
        Trial trial = api.create("'tau': 1, 'arms': "
                + IntStream.range(0, 1000).mapToObj(arm -> "'" + arm + "'").toList());
        trial.importCsv(
                        "?segmentColumn=tier",
                        IntStream.range(0, 50)
                                .mapToObj(segment -> "0,1,s" + segment)
                                .collect(Collectors.joining("\n", "arm,loss,tier\n", ""))
                                .getBytes(UTF_8))
                .expect(200);
        trial.decide("{'segment': 'late'}");
        assertThat(trial.status().findValuesAsString("code")).contains("too-many-segments");

        api.delete(trial.path() + "/segments?segment=s7").expect(204);
        api.delete(trial.path() + "/segments?segment=s7").expectProblem(404, "not-found");
        api.delete(trial.path() + "/segments").expectProblem(400, "invalid-request");
        trial.decide("{'segment': 'late'}");

        assertThat(trial.get("/segments").expect(200).findValuesAsString("segment"))
                .hasSize(50)
                .contains("late")
                .doesNotContain("s7");
        assertThat(trial.status().findValuesAsString("code")).doesNotContain("too-many-segments");
    }

    @Test
    void itsPendingDecisionsCountOnlyInCommon() {
        Trial trial = api.create("'arms': ['a'], 'tau': 9");
        JsonNode first = trial.decide("{'segment': 'eu'}");
        JsonNode second = trial.decide("{'segment': 'eu'}");
        api.delete(trial.path() + "/segments?segment=eu").expect(204);

        trial.report(first, 1).expect(201);
        assertThat(trial.status().path("segments").asInt()).isZero();
        trial.report(trial.decide("{'segment': 'eu'}"), 2).expect(201);
        trial.on(TestService.replica().api()).report(second, 3).expect(201);

        assertThat(trial.status().path("losses").asInt()).isEqualTo(3);
        JsonNode segment = trial.get("/status?segment=eu").expect(200);
        assertThat(segment.path("losses").asInt()).isEqualTo(1);
        assertThat(segment.path("pending").asInt()).isZero();
    }
}
