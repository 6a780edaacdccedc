package dev.tailbound.history;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tailbound.support.Api;
import dev.tailbound.support.Reply;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Trial;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class CarriedEvidenceTest {
    private final Api api = TestService.shared().api();

    @ParameterizedTest
    @ValueSource(strings = {"", ", 'halfLife': 500"})
    void aNewExperimentGetsTheSameEstimatesInEveryMetricAndSegment(String more) {
        String definition = "'arms': ['a', 'b'], 'tau': 50, 'minimize': 'cost'" + more;
        Trial old = api.create(definition);
        Random random = new Random(1);
        old.importCsv(
                        "?segmentColumn=tier",
                        IntStream.range(0, 1500)
                                .mapToObj(row ->
                                        (row % 2 == 0 ? "a," : "b,") + (random.nextGaussian() + (row % 5 == 0 ? 9 : 0))
                                                + "," + random.nextDouble() + ",t" + row % 5)
                                .collect(Collectors.joining("\n", "arm,loss,cost,tier\n", ""))
                                .getBytes(UTF_8))
                .expect(200);
        Trial copy = api.create(definition + ", 'seed': 5");

        JsonNode reply =
                copy.post("/evidence", old.get("/evidence").expect(200)).expect(200);

        assertThat(reply.path("imported").asInt()).isEqualTo(1500);
        assertThat(copy.get("/segments").expect(200).findValuesAsString("mode"))
                .containsExactly("alone", "shared", "shared", "shared", "shared");
        for (String view : List.of("/status", "/status?segment=t0")) {
            JsonNode then = old.get(view).expect(200);
            JsonNode now = copy.get(view).expect(200);
            assertThat(Stream.of("/mean", "/stdDev", "/risk", "/evidence", "/metrics/cost/mean"))
                    .allSatisfy(field -> assertThat(now.at("/arms/1" + field).asDouble())
                            .as(view + field)
                            .isCloseTo(then.at("/arms/1" + field).asDouble(), within(1e-9)));
        }
    }

    @Test
    void aFaultAnywhereImportsNothing() {
        Trial trial = api.create("'arms': ['a'], 'tau': 1");
        String good = "{'arm': 'a', 'count': 1, 'squaredWeight': 1, 'sumSquares': 0, 'values': [1], 'weights': [1]}";

        trial.post(
                        "/evidence",
                        "{'evidence': [" + good + ", " + good.replace("'weights': [1]", "'weights': [0]") + "]}")
                .expectInvalid("/evidence/1/weights");
        trial.post("/evidence", "{'evidence': [" + good + ", " + good.replace("'a'", "'z'") + "]}")
                .expectInvalid("/evidence/1/arm");

        assertThat(trial.status().path("imported").asInt()).isZero();
    }

    @Test
    void aSegmentsEvidenceIsKeptWithoutTheCommonItems() {
        Trial trial = api.create("'arms': ['a'], 'tau': 9");
        String item =
                "{'arm': 'a', 'segment': 'eu', 'alone': true, 'count': 4, 'squaredWeight': 4, 'sumSquares': 4, 'values': [1, 3], 'weights': [2, 2]}";

        assertThat(trial.post("/evidence", "{'evidence': [" + item + "]}")
                        .expect(200)
                        .path("imported")
                        .asInt())
                .isEqualTo(4);
        assertThat(trial.get("/status?segment=eu")
                        .expect(200)
                        .at("/arms/0/mean")
                        .asDouble())
                .isEqualTo(2);
        assertThat(trial.post(
                                "/evidence",
                                "{'evidence': [" + item.replace("true", "false").replace("eu", "us") + "]}")
                        .body())
                .contains("decides nothing while the segment is shared");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "'segment': 'eu', "})
    void countsThatWouldOverflowAreRefused(String segment) {
        Trial trial = api.create("'arms': ['a'], 'tau': 9");
        String item = "{" + segment
                + "'arm': 'a', 'count': 1e15, 'squaredWeight': 1, 'sumSquares': 0, 'values': [1], 'weights': [1]}";
        IntFunction<Reply> send =
                items -> trial.post("/evidence", "{'evidence': " + Collections.nCopies(items, item) + "}");

        send.apply(9300).expectInvalid("/evidence/1000/count");
        send.apply(600).expect(200);
        send.apply(600).expectInvalid("/evidence");
    }
}
