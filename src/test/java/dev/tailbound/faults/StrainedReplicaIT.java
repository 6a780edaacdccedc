package dev.tailbound.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.tailbound.support.Api;
import dev.tailbound.support.Node;
import dev.tailbound.support.TestDatabase;
import dev.tailbound.support.Together;
import dev.tailbound.support.Trial;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** One real process, in its 256 MB. */
class StrainedReplicaIT {
    @TempDir
    static Path folder;

    private static Node node;
    private final Api api = node.api().unchecked();

    @BeforeAll
    static void launch() {
        node = Node.launch(folder, TestDatabase.create().environment());
    }

    @AfterAll
    static void stop() {
        node.close();
    }

    private static String arms(String prefix, int count) {
        return "'arms': "
                + IntStream.range(0, count)
                        .mapToObj(arm -> "'" + prefix + arm + "'")
                        .toList();
    }

    @Test
    void theEvidenceOfAFullExperimentFits() {
        String shape = "'count': 64, 'squaredWeight': 64, 'sumSquares': 21840, 'values': "
                + IntStream.range(0, 64).boxed().toList() + ", 'weights': " + Collections.nCopies(64, 1);
        String evidence = IntStream.range(0, 50 * 1001)
                .mapToObj(item -> "{'arm': 'a%d', %s%s}"
                        .formatted(item % 50, item < 50 ? "" : "'segment': 's" + item / 50 + "', ", shape))
                .collect(Collectors.joining(",", "{'evidence': [", "]}"));
        Trial trial = api.create("'tau': 99, " + arms("a", 50));
        Trial other = api.create("'tau': 99, " + arms("a", 50));

        trial.post("/evidence", evidence).expect(200);
        assertThat(trial.status().path("segments").asInt()).isEqualTo(1000);
        assertThat(trial.get("/status?segment=s1").expect(200).path("imported").asInt())
                .isEqualTo(50 * 64);
        assertThat(Together.run(3, client -> other.post("/evidence", evidence).status()))
                .isSubsetOf(200, 503);
        trial.decide();
    }

    @Test
    void aBatchAcrossAllSegmentsFitsAfterTheArmsHaveGrown() {
        Trial trial = api.create("'tau': 99, " + arms("a", 3));
        List<JsonNode> pending = IntStream.range(0, 1000)
                .mapToObj(segment -> trial.decide("{'segment': 's" + segment + "'}"))
                .toList();
        Stream.of(arms("b", 1000), arms("c", 997), arms("a", 3))
                .forEach(arms -> trial.patch("{" + arms + "}").expect(200));

        trial.reportAll(pending, arm -> 1);

        assertThat(trial.status().path("losses").asInt()).isEqualTo(1000);
        assertThat(trial.get("/segments")
                        .expect(200)
                        .path("segments")
                        .valueStream()
                        .map(segment -> segment.path("pending").asInt()))
                .hasSize(1000)
                .containsOnly(0);
        api.get("/v1/experiments").expect(200);
    }

    @Test
    void afterAPauseCallersGetTimeToReport() {
        Trial trial = api.create("'arms': ['a'], 'tau': 9, 'lossTimeout': 'PT5S', 'timeoutLoss': 100");
        List<JsonNode> decisions = trial.decideMany(2);
        node.signal("STOP");
        LockSupport.parkNanos(Duration.ofSeconds(7).toNanos());
        node.signal("CONT");

        trial.report(decisions.get(0), 1).expect(201);
        await().atMost(Duration.ofMinutes(1))
                .until(() -> trial.status().path("timedOut").asInt() == 1);
    }

    @Test
    void pausesThatKeepComingDoNotStopTimeouts() {
        Trial trial = api.create("'arms': ['a'], 'tau': 9, 'lossTimeout': 'PT2S', 'timeoutLoss': 100");
        trial.decide();
        for (int pauses = 0; trial.status().path("timedOut").asInt() == 0; pauses++) {
            assertThat(pauses).isLessThan(20);
            node.signal("STOP");
            LockSupport.parkNanos(Duration.ofMillis(1200).toNanos());
            node.signal("CONT");
            LockSupport.parkNanos(Duration.ofSeconds(1).toNanos());
        }
    }
}
