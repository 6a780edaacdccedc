package dev.tailbound.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.tailbound.platform.database.Outages;
import dev.tailbound.support.Api;
import dev.tailbound.support.Reply;
import dev.tailbound.support.TestDatabase;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Trial;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.dao.DataAccessException;
import tools.jackson.databind.JsonNode;

/** A busy experiment is stored as patches, and nothing that callers see may depend on that. */
class PatchesTest {
    private static final String DEFINITION = "'arms': ['a', 'b', 'c'], 'tau': 150, 'halfLife': 500, 'minimize': 'cost'";

    private final TestService service = TestService.shared();
    private final Api api = service.api().unchecked();

    private static Map<String, Object> rowOf(TestService service, Trial trial) {
        return service.database()
                .jdbc()
                .queryForMap("SELECT patched_from, patches FROM experiment WHERE key = ?", trial.key());
    }

    private static String pair(Trial decider, Trial reporter, int round) {
        JsonNode decision = decider.decide(round % 3 == 0 ? null : Map.of("segment", "s" + round % 2));
        double loss =
                100 + 30 * Math.sin(round * 1.7) + 5 * (Trial.arm(decision).charAt(0) - 'a');
        reporter.post(
                        "/losses",
                        Map.of("decisionId", decision.path("id"), "loss", loss, "metrics", Map.of("cost", loss / 7)))
                .expect(201);
        return Trial.arm(decision);
    }

    private static void playUntilPatched(TestService service, Trial trial) {
        await().atMost(Duration.ofMinutes(2)).pollInterval(Duration.ofMillis(1)).until(() -> {
            pair(trial, trial, 0);
            return (Integer) rowOf(service, trial).get("patches") > 0;
        });
    }

    @Test
    void twoReplicasThatCatchUpLearnExactlyWhatOneDoes() {
        Trial alone = api.create(DEFINITION);
        Trial shared = api.create(DEFINITION);
        List<Trial> replicas =
                List.of(shared, shared.on(TestService.replica().api().unchecked()));
        Random random = new Random(1);
        Set<Object> starts = new HashSet<>();
        for (int round = 0; round < 400 || starts.size() < 3; round++) {
            assertThat(round).as("rounds without patches").isLessThan(5000);
            assertThat(pair(replicas.get(random.nextInt(2)), replicas.get(random.nextInt(2)), round))
                    .isEqualTo(pair(alone, alone, round));
            if (round == 300) {
                Stream.of(alone, shared)
                        .forEach(trial -> assertThat(api.delete(trial.path() + "/segments?segment=s1")
                                        .status())
                                .isEqualTo(204));
            }
            if (round % 10 == 0) {
                starts.add(rowOf(service, shared).get("patched_from"));
            }
        }
        assertThat(shared.get("/evidence").body())
                .isEqualTo(alone.get("/evidence").body());
        assertThat(shared.get("/status?segment=s0").json().path("arms"))
                .isEqualTo(alone.get("/status?segment=s0").json().path("arms"));
    }

    @Test
    void aQuietExperimentIsFoldedUnseen() {
        Trial trial = api.create(DEFINITION);
        playUntilPatched(service, trial);
        Reply patched = trial.get("/status");
        await().atMost(Duration.ofMinutes(1)).until(() -> rowOf(service, trial).get("patched_from") == null);
        assertThat(trial.get("/status").body()).isEqualTo(patched.body());
        assertThat(trial.get("/status").header("ETag")).isEqualTo(patched.header("ETag"));
        assertThat(service.database()
                        .jdbc()
                        .queryForObject(
                                "SELECT count + dropped FROM evidence JOIN experiment ON id = experiment_id WHERE key = ? AND arm = -1",
                                Long.class,
                                trial.key()))
                .isEqualTo(patched.json().path("losses").asLong());
        pair(trial, trial, 0);
    }

    /** Plain SQL declares no format, just as the first release did not. */
    @Test
    void anOlderReplicaIsHeldOffOnlyUntilThePatchesAreFolded() {
        try (TestService own = TestService.start(TestDatabase.create())) {
            Trial trial = own.api().unchecked().create("'arms': ['a'], 'tau': 1, 'safeguards': false");
            Runnable olderWrite =
                    () -> own.database().jdbc().update("UPDATE experiment SET receipts = receipts || 7::bigint");
            await().atMost(Duration.ofMinutes(2))
                    .pollInterval(Duration.ofMillis(1))
                    .until(() -> trial.decide() != null && rowOf(own, trial).get("patched_from") != null);
            assertThatThrownBy(olderWrite::run)
                    .isInstanceOf(DataAccessException.class)
                    .matches(Outages::isLockTimeout);
            await().atMost(Duration.ofMinutes(1))
                    .until(() -> trial.decide() != null && rowOf(own, trial).get("patched_from") == null);
            trial.play(70, 1, arm -> 1);
            olderWrite.run();
        }
    }
}
