package dev.tailbound.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tailbound.support.Api;
import dev.tailbound.support.Reply;
import dev.tailbound.support.Simulation;
import dev.tailbound.support.TestService;
import java.net.http.HttpRequest;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

class SamplesTest {
    private final Api api = TestService.shared().api();

    private static Reply send(Api api, String csv) {
        return api.send(
                "POST",
                "/v1/simulations/samples",
                "text/csv",
                HttpRequest.BodyPublishers.ofString(csv, StandardCharsets.UTF_16));
    }

    private static String rows(int count, String format) {
        return IntStream.range(0, count).mapToObj(format::formatted).collect(Collectors.joining());
    }

    @Test
    void aSpreadsheetsFileBecomesArms() {
        assertThat(send(api, "March\r\nLoss;Arm\r\n1,5; Zürich\r\n-2;'=b\r\n;Zürich\r\n3;Zürich \r\n")
                        .expect(200)
                        .<ObjectNode>require()
                        .retain("arms", "losses", "kept", "skipped"))
                .isEqualTo(Api.JSON.readTree("""
                        {"arms": [{"key": "Zürich", "samples": [1.5, 3.0]}, {"key": "=b", "samples": [-2.0]}],
                         "losses": 3, "kept": 3, "skipped": 1}"""));
    }

    @Test
    void aLargeFileIsThinnedEvenlyToWhatASimulationTakes() {
        JsonNode read = send(api.unchecked(), "arm,loss\n" + rows(300_000, "big,%d\n") + rows(7, "small,%d\n"))
                .expect(200);

        assertThat(read.path("losses").asInt()).isEqualTo(300_007);
        assertThat(read.path("kept").asInt()).isEqualTo(200_000);
        assertThat(read.at("/arms/0/samples")).hasSize(199_993);
        assertThat(read.at("/arms/1/samples")).hasSize(7);
        JsonNode simulated = Simulation.run(api, Map.of("arms", read.path("arms"), "tau", 1, "runs", 1, "seed", 0));
        // The mean of 0 to 299,999, within four standard errors of such a sample.
        assertThat(simulated.at("/instance/arms/0/mean").asDouble()).isCloseTo(149_999.5, within(450.0));
    }

    @Test
    void saysWhatIsWrong() {
        Map.of(
                        "a,1\na,slow\n",
                        "line 3",
                        "a,\n",
                        "no row with a loss",
                        "x".repeat(129) + ",1\n",
                        "128 characters",
                        "\"a\nb\",1\n",
                        "control character",
                        rows(1001, "arm %d,1\n"),
                        "line 1002")
                .forEach(
                        (csv, cause) -> assertThat(send(api, "arm,loss\n" + csv).expectProblem(400, "invalid-request"))
                                .contains(cause));
        assertThat(api.send("POST", "/v1/simulations/samples", "image/png", HttpRequest.BodyPublishers.ofString("x"))
                        .expectProblem(415, "unsupported-media-type"))
                .contains("text/csv");
    }
}
