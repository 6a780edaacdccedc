package dev.tailbound.status;

import static dev.tailbound.support.Trial.arm;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tailbound.support.Api;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Trial;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** The arm a is the best, b is the next until it fails, and c is always over budget. */
class CausesTest {
    private final Api api = TestService.shared().api();

    private Trial learned(String more) {
        Trial trial = api.create("'arms': ['a', 'b', 'c'], 'tau': 10" + more);
        trial.importCsv("arm,loss\n" + "a,1\na,2\nb,3\nb,4\nc,19\nc,21\n".repeat(200))
                .expect(200);
        return trial;
    }

    private static List<JsonNode> play(Trial trial, int batches, Set<String> failing, IntFunction<Object> request) {
        List<JsonNode> all = new ArrayList<>();
        Trial quick = trial.on(trial.api().unchecked());
        for (int batch = 0; batch < batches; batch++) {
            List<JsonNode> decisions = List.copyOf(quick.post("/decisions/batch", request.apply(batch))
                    .expect(201)
                    .path("decisions")
                    .values());
            quick.reportAll(
                    decisions,
                    arm -> failing.contains(arm)
                            ? 500
                            : Map.of("a", 1.5, "b", 3.5, "c", 20.0).get(arm));
            all.addAll(decisions);
        }
        return all;
    }

    private static List<JsonNode> play(Trial trial, int batches, Set<String> failing) {
        return play(trial, batches, failing, batch -> Map.of("count", 50));
    }

    private static JsonNode overBudget(Trial trial) {
        return trial.status()
                .path("attention")
                .valueStream()
                .filter(each -> each.path("code").asString().equals("served-over-budget"))
                .findFirst()
                .orElseThrow();
    }

    private static List<String> causes(Trial trial) {
        return overBudget(trial)
                .path("causes")
                .valueStream()
                .map(cause -> cause.path("kind").asString() + " " + arm(cause))
                .toList();
    }

    private static long count(List<JsonNode> decisions, String arm, String safeguard) {
        return decisions.stream()
                .filter(each -> arm(each).equals(arm)
                        && each.path("safeguard").asString("").equals(safeguard))
                .count();
    }

    @Test
    void aBaselineAndALimitAreBothNamedWithTheCallsThatTheySentAndTheSharesAreTrue() {
        Trial trial = learned(
                ", 'baseline': {'share': 0.3, 'weights': {'a': 1, 'b': 1}}, 'limits': {'a': {'maxShare': 0.5}}");
        play(trial, 10, Set.of());
        play(trial, 10, Set.of("b"));

        List<JsonNode> last = play(trial, 20, Set.of("b"));

        JsonNode attention = overBudget(trial);
        assertThat(causes(trial)).containsExactly("limit c", "baseline b");
        assertThat(attention.at("/causes/0/decisions").asLong()).isEqualTo(count(last, "c", "limit"));
        assertThat(attention.at("/causes/0/limitedArm").asString()).isEqualTo("a");
        assertThat(attention.at("/causes/1/decisions").asLong()).isEqualTo(count(last, "b", "baseline"));
        assertThat(attention.at("/causes/1/outOf").asInt()).isEqualTo(1000);
        assertThat(attention.path("excess").toString())
                .isEqualTo("{\"metric\":\"loss\",\"risk\":500.0,\"tau\":10.0,\"losses\":2000}");
        assertThat(attention.path("detail").asString())
                .contains("The limit on \"a\" sent " + count(last, "c", "limit")
                        + " of the last 1000 decisions to \"c\"");
        List<String> arms = last.stream().map(Trial::arm).toList();
        assertThat(Trial.share(arms, "a")).isCloseTo(0.5, within(0.02));
        for (String arm : List.of("a", "b", "c")) {
            assertThat(trial.armStatus(arm).path("recentShare").asDouble()).isEqualTo(Trial.share(arms, arm));
        }
    }

    @Test
    void theBlameDoesNotMoveToAnotherLimitOnceTheGuiltyOneIsLifted() {
        Trial trial = learned(", 'limits': {'a': {'maxShare': 0.4}, 'b': {'maxShare': 0.4}}");
        play(trial, 4, Set.of());
        assertThat(overBudget(trial).at("/causes/0/limitedArm").asString()).isEqualTo("a");

        trial.patch("{'limits': {'a': null}}").expect(200);

        assertThat(overBudget(trial).at("/causes/0/limitedArm").isNull()).isTrue();
    }

    @Test
    void aPinIsNamed() {
        Trial trial = learned("");
        trial.patch("{'pinnedArm': 'c'}").expect(200);
        play(trial, 4, Set.of());

        assertThat(causes(trial)).containsExactly("pin c");
    }

    @Test
    void aMinimumIsNamed() {
        Trial trial = learned(", 'limits': {'c': {'minShare': 0.2}}");
        play(trial, 4, Set.of());

        assertThat(causes(trial)).containsExactly("min-share c");
    }

    @Test
    void stickySubjectsAreNamed() {
        Trial trial = learned(", 'sticky': true");
        trial.decide(Map.of("subject", "s"));
        play(trial, 4, Set.of("a"), batch -> Map.of("count", 50, "subject", "s"));

        assertThat(causes(trial)).containsExactly("sticky a");
    }

    @Test
    void eligibleArmsAreNamedOnlyWhereTheyLeftNoArmWithinBudget() {
        Trial trial = learned("");
        play(trial, 6, Set.of(), batch -> Map.of("count", 50, "eligibleArms", List.of(batch % 2 == 0 ? "c" : "b")));

        assertThat(causes(trial)).containsExactly("eligible-arms c");
    }

    @Test
    void aHarmlessSettingIsNotBlamedForAnOutage() {
        Trial trial = learned(", 'baseline': {'share': 0.3, 'weights': {'b': 1}}");
        play(trial, 4, Set.of("a"));

        assertThat(causes(trial)).isEmpty();
        assertThat(overBudget(trial).path("detail").asString()).contains("Look for an outage");
    }

    @Test
    void aSegmentsSharesAreOfItsOwnDecisions() {
        Trial trial = learned("");
        assertThat(trial.armStatus("a").path("recentShare").isNull()).isTrue();
        trial.decide(Map.of("segment", "eu", "eligibleArms", List.of("b")));
        trial.decide(Map.of("eligibleArms", List.of("a")));

        JsonNode status = trial.get("/status?segment=eu").expect(200);

        assertThat(status.path("recentDecisions").asInt()).isOne();
        assertThat(status.findValuesAsString("recentShare")).containsExactly("0.0", "1.0", "0.0");
        assertThat(trial.status().findValuesAsString("recentShare")).containsExactly("0.5", "0.5", "0.0");
    }
}
