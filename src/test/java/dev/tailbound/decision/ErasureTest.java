package dev.tailbound.decision;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.support.TestService;
import dev.tailbound.support.Trial;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class ErasureTest {
    @Test
    void aSubjectLeavesTheLogAndItsArmWhileTheEvidenceAndOthersStay() {
        Trial trial = TestService.shared().api().create("'arms': ['a', 'b'], 'tau': 9, 'sticky': true");
        trial.report(trial.decide("{'subject': 'a/Zoë'}"), 1).expect(201);
        JsonNode pending = trial.decide("{'subject': 'a/Zoë'}");
        trial.decide("{'subject': 'other'}");
        JsonNode before = trial.status();

        assertThat(trial.post("/erasures", "{'subject': 'a/Zoë'}").expect(200).toString())
                .isEqualTo("{\"decisions\":2,\"sticky\":true}");

        assertThat(trial.status()).isEqualTo(before);
        trial.report(pending, 1).expect(201);
        assertThat(trial.with("Accept", "text/csv").get("/decisions").body())
                .contains("other")
                .doesNotContain("Zoë");
        assertThat(trial.post("/erasures", "{'subject': 'a/Zoë'}").expect(200).toString())
                .isEqualTo("{\"decisions\":0,\"sticky\":false}");
        assertThat(Stream.of("a/Zoë", "other")
                        .map(subject -> trial.decide(Map.of("subject", subject))
                                .path("reason")
                                .asString()
                                .equals("sticky")))
                .containsExactly(false, true);
    }
}
