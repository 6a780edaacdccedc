package dev.tailbound.status;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.tailbound.support.Api;
import dev.tailbound.support.TestDatabase;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Trial;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

class UnreadableTest {
    @Test
    void oneBrokenExperimentBreaksNothingThatCoversAll() {
        try (TestService service = TestService.start(TestDatabase.create(), "tailbound.metrics.interval=300ms")) {
            Api api = service.api();
            for (String key : List.of("broken", "well")) {
                api.create("'key': '" + key + "', 'arms': ['a'], 'tau': 1, 'safeguards': false")
                        .decide();
            }
            service.database()
                    .jdbc()
                    .update("UPDATE experiment SET policy = 'unheard-of', version = version + 1 WHERE key = 'broken'");
            new Trial(api, "well").decide();

            assertThat(api.get("/v1/attention").expect(200).findValuesAsString("code"))
                    .containsExactly("unreadable");
            assertThat(api.get("/v1/experiments").expect(200).findValuesAsString("key"))
                    .containsExactly("well");
            assertThat(api.post("/ofrep/v1/evaluate/flags", "{}").expect(200).findValuesAsString("key"))
                    .containsExactly("well");
            await().atMost(Duration.ofMinutes(1))
                    .untilAsserted(() -> assertThat(
                                    api.unchecked().get("/actuator/prometheus").body())
                            .contains(
                                    "tailbound_experiment_attention{code=\"unreadable\",experiment=\"broken\"} 1",
                                    "tailbound_experiment_decisions{experiment=\"well\"} 2"));
            api.delete("/v1/experiments/broken").expect(204);
        }
    }
}
