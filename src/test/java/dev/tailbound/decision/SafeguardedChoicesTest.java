package dev.tailbound.decision;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.support.Api;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Trial;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** What callers ask for wins over what the safeguards would do. */
class SafeguardedChoicesTest {
    private static final String SUBJECT = "{'subject': 'Zoë'}";

    private final Api api = TestService.shared().api();

    /** The subject has {@code a}, which then goes down. */
    private Trial afterAnOutage(String settings) {
        Trial trial = api.create("'arms': ['a', 'b'], 'tau': 10, 'sticky': true" + settings);
        trial.importCsv("arm,loss\n" + "a,1\nb,2\n".repeat(300)).expect(200);
        trial.report(trial.decide(SUBJECT), 1).expect(201);
        trial.post("/observations", Map.of("observations", Collections.nCopies(10, Map.of("arm", "a", "loss", 99))))
                .expect(200);
        return trial;
    }

    private static List<String> play(Trial trial, String options, double lossOfA) {
        List<String> served = new ArrayList<>();
        for (int batch = 0; batch < 30; batch++) {
            Trial quick = batch == 0 ? trial : trial.on(trial.api().unchecked());
            List<JsonNode> made = List.copyOf(quick.post("/decisions/batch", "{'count': 20" + options + "}")
                    .expect(201)
                    .path("decisions")
                    .values());
            quick.reportAll(made, arm -> arm.equals("a") ? lossOfA : 2);
            made.forEach(decision -> served.add(
                    Trial.arm(decision) + " " + decision.path("reason").asString() + " " + decision.path("safeguard")));
        }
        return served;
    }

    @Test
    void aSubjectASubsetAndAPinAllWinOverSafeguards() {
        Trial trial = afterAnOutage("");

        assertThat(play(trial, ", 'subject': 'Zoë'", 99)).containsOnly("a sticky null");
        assertThat(play(trial, ", 'eligibleArms': ['b']", 99)).containsOnly("b within-budget null");
        trial.patch("{'pinnedArm': 'a'}").expect(200);
        assertThat(play(trial, "", 99)).containsOnly("a pinned null");
    }

    @Test
    void withFailoverASubjectLeavesAnArmThatIsDownAndReturns() {
        Trial trial = afterAnOutage(", 'stickyFailover': true");

        List<String> during = play(trial, ", 'subject': 'Zoë'", 99);
        List<String> after = play(trial, ", 'subject': 'Zoë'", 1);

        assertThat(during).containsOnly("b within-budget null", "a warm-up \"probe\"");
        assertThat(Collections.frequency(during, "b within-budget null")).isGreaterThan(590);
        assertThat(after).endsWith("a sticky null");
    }

    @Test
    void withFailoverOneRetryElsewhereDoesNotMoveASubject() {
        Trial trial = api.create("'arms': ['a', 'b'], 'tau': 10, 'sticky': true, 'stickyFailover': true");

        assertThat(Stream.of(SUBJECT, "{'subject': 'Zoë', 'eligibleArms': ['b']}", SUBJECT)
                        .map(trial::decide)
                        .map(Trial::arm))
                .containsExactly("a", "b", "a");
        trial.patch("{'arms': ['b']}").expect(200);
        trial.decide(SUBJECT);
        trial.patch("{'arms': ['a', 'b']}").expect(200);
        assertThat(Trial.arm(trial.decide(SUBJECT))).isEqualTo("b");
    }

    @Test
    void aProbeDoesNotBecomeASubjectsArm() {
        Trial trial = afterAnOutage("");
        // One good loss makes the arm worth probing at once.
        trial.post("/observations", "{'observations': [{'arm': 'a', 'loss': 1}]}")
                .expect(200);

        JsonNode probe = trial.decide("{'subject': 'new'}");
        trial.report(probe, 99).expect(201);

        assertThat(Trial.arm(probe)).isEqualTo("a");
        assertThat(trial.get("/decisions/" + probe.path("id").asString())
                        .expect(200)
                        .path("safeguard")
                        .asString())
                .isEqualTo("probe");
        assertThat(Trial.arm(trial.decide("{'subject': 'new'}"))).isEqualTo("b");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aDisplacedSubjectStaysOnOneStandInAlsoIfItsArmNeverWorked(boolean workedOnce) {
        Trial trial = api.create("'arms': ['a', 'b', 'c'], 'tau': 10, 'sticky': true, 'stickyFailover': true");
        trial.decide("{'subject': 'Zoë', 'eligibleArms': ['a']}");
        trial.importCsv("arm,loss\n" + "b,1\nb,3\nc,1\nc,3\n".repeat(50) + (workedOnce ? "a,1\n".repeat(300) : ""))
                .expect(200);
        trial.post("/observations", Map.of("observations", Collections.nCopies(10, Map.of("arm", "a", "loss", 99))))
                .expect(200);

        List<String> served = play(trial, ", 'subject': 'Zoë'", 99).stream()
                .map(decision -> decision.substring(0, 1))
                .toList();

        assertThat(Math.max(Trial.share(served, "b"), Trial.share(served, "c"))).isGreaterThan(0.98);
    }
}
