package dev.tailbound.incident;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.support.TestService;
import dev.tailbound.support.Trial;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class OutageTest {
    private static final String FIELDS = "'arms': ['a', 'b', 'c'], 'tau': 600";

    /** The first arm fails from round 1,000 to round 1,600. */
    private static List<String> play(IntFunction<Trial> trialAtRound) {
        ToDoubleFunction<String> healthy = Trial.gaussians(1, 200, 40, 300, 40, 400, 40);
        List<String> arms = new ArrayList<>();
        while (arms.size() < 2600) {
            boolean isOut = arms.size() >= 1000 && arms.size() < 1600;
            Trial trial = trialAtRound.apply(arms.size());
            List<JsonNode> decisions = trial.decideMany(20);
            trialAtRound
                    .apply(arms.size() + 20)
                    .reportAll(decisions, arm -> isOut && arm.equals("a") ? 30_000 : healthy.applyAsDouble(arm));
            decisions.forEach(decision -> arms.add(Trial.arm(decision)));
        }
        return arms;
    }

    @Test
    void twoReplicasAndARestartServeAnOutageAsOneReplicaDoes() {
        TestService first = TestService.shared();
        Trial alone = first.api().unchecked().create(FIELDS);
        Trial shared = first.api().unchecked().create(FIELDS);
        List<TestService> second = new ArrayList<>(List.of(TestService.start(first.database())));
        double countedBefore = worseIncidents(first);
        List<String> expected = play(round -> alone);
        assertThat(worseIncidents(first)).isEqualTo(countedBefore + 1);

        List<String> arms = play(round -> {
            if (round == 1300 && second.size() == 1) {
                second.get(0).close();
                second.add(TestService.start(first.database()));
                assertThat(shared.on(second.get(1).api())
                                .armStatus("a")
                                .path("health")
                                .asString())
                        .isEqualTo("down");
            }
            return round % 40 == 0
                    ? shared
                    : shared.on(second.get(second.size() - 1).api().unchecked());
        });
        second.get(1).close();

        assertThat(arms).isEqualTo(expected);
        assertThat(Collections.frequency(arms.subList(1000, 1600), "a")).isLessThan(30);
        assertThat(Trial.share(arms.subList(2200, 2600), "a")).isGreaterThan(0.95);
        assertThat(shared.on(first.api()).get("/incidents").expect(200).findValuesAsString("direction"))
                .containsExactly("worse", "better");
    }

    @Test
    void aResetClearsAnOutageWithoutClaimingARecovery() {
        Trial trial = TestService.shared().api().create(FIELDS);
        trial.play(200, 20, Trial.gaussians(1, 200, 9, 300, 9, 400, 9));
        trial.play(20, 20, arm -> arm.equals("a") ? 30_000 : 300);

        trial.post("/resets", "{'arms': ['a']}").expect(200);

        JsonNode incidents = trial.get("/incidents").expect(200).path("incidents");
        assertThat(incidents.findValuesAsString("direction")).containsExactly("worse", "better");
        assertThat(incidents.findValuesAsString("cleared")).containsExactly("false", "true");
        assertThat(incidents.at("/1/after")).isEqualTo(incidents.at("/0/after"));
    }

    private static double worseIncidents(TestService service) {
        return service.context()
                .getBean(MeterRegistry.class)
                .counter("tailbound.incidents", "direction", "worse")
                .count();
    }
}
