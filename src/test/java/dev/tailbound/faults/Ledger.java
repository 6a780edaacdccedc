package dev.tailbound.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tailbound.support.Trial;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.springframework.jdbc.core.JdbcTemplate;
import tools.jackson.databind.JsonNode;

/** What the clients were told, to hold against what the database has. */
final class Ledger {
    /** The arm whose evidence the clients reset, and the retired one that gets their observations. */
    static final String RESET = "c";

    static final String WATCHED = "watched";

    private static final String LOG =
            " FROM decision d JOIN experiment e ON e.id = d.experiment_id JOIN arm a ON a.experiment_id = e.id AND a.position = d.arm WHERE e.key = ?";

    private final Set<Long> cancelled = ConcurrentHashMap.newKeySet();
    private final Queue<Double> observations = new ConcurrentLinkedQueue<>();
    private final AtomicInteger resets = new AtomicInteger();
    private final Queue<String> decisions = new ConcurrentLinkedQueue<>();
    private final Map<Long, Double> losses = new ConcurrentHashMap<>();

    void told(JsonNode decision) {
        decisions.add(
                decision.path("round").asLong() + " " + decision.path("id").asString() + " " + Trial.arm(decision));
    }

    void acknowledged(JsonNode decision, double loss) {
        assertThat(losses.put(decision.path("round").asLong(), loss))
                .as("a round was given out twice")
                .isNull();
    }

    void cancelled(JsonNode decision) {
        cancelled.add(decision.path("round").asLong());
    }

    void observed(double loss) {
        observations.add(loss);
    }

    void reset() {
        resets.incrementAndGet();
    }

    int losses() {
        return losses.size();
    }

    void compareWith(JdbcTemplate database, Trial trial) {
        compareLog(database, trial);
        compareArms(database, trial);
        compareSegments(database, trial);
        JsonNode watched = trial.armStatus(WATCHED);
        assertThat(watched.path("imported").asInt()).isEqualTo(observations.size());
        assertThat(watched.path("mean").asDouble())
                .isCloseTo(
                        observations.stream()
                                .mapToDouble(loss -> loss)
                                .average()
                                .orElseThrow(),
                        within(1e-9));
        assertThat(database.queryForObject(
                        "SELECT count(*) FROM experiment_change JOIN experiment ON id = experiment_id WHERE key = ? AND change LIKE '%reset%'",
                        Integer.class, trial.key()))
                .isEqualTo(resets.get());
    }

    private void compareLog(JdbcTemplate database, Trial trial) {
        List<Map<String, Object>> rows = database.queryForList(
                "SELECT round, nonce, name, loss, settled_at" + LOG + " ORDER BY round", trial.key());
        assertThat(rows.stream().map(row -> row.get("round")).toList())
                .isEqualTo(LongStream.rangeClosed(1, decisions.size()).boxed().toList());
        assertThat(rows.stream()
                        .map(row -> "%1$d %2$016x%1$016x %3$s"
                                .formatted((Long) row.get("round"), (Long) row.get("nonce"), row.get("name")))
                        .collect(Collectors.toSet()))
                .isEqualTo(Set.copyOf(decisions));
        assertThat(rows)
                .allMatch(row -> row.get("settled_at") != null
                        && Objects.equals(losses.get((Long) row.get("round")), row.get("loss")));
        assertThat(trial.status().path("losses").asInt()).isEqualTo(losses.size());
        assertThat(trial.status().path("cancelled").asInt()).isEqualTo(cancelled.size());
    }

    private static void compareSegments(JdbcTemplate database, Trial trial) {
        assertThat(database.queryForList(
                        "SELECT round" + LOG + " AND metrics[1] IS DISTINCT FROM loss / 2", trial.key()))
                .isEmpty();
        List<Map<String, Object>> logged = database.queryForList(
                "SELECT segment, count(*) AS decisions, count(loss) AS losses, avg(loss), max(segment_round)" + LOG
                        + " AND segment IS NOT NULL GROUP BY segment ORDER BY segment",
                trial.key());
        assertThat(List.copyOf(
                        trial.get("/segments").expect(200).path("segments").values()))
                .isNotEmpty()
                .zipSatisfy(logged, (segment, expected) -> {
                    assertThat(segment.path("decisions").asLong())
                            .isEqualTo(expected.get("decisions"))
                            .isEqualTo(expected.get("max"));
                    assertThat(segment.path("losses").asLong()).isEqualTo(expected.get("losses"));
                    assertThat(segment.at("/served/mean").asDouble())
                            .isCloseTo((Double) expected.get("avg"), within(1e-9));
                });
    }

    private void compareArms(JdbcTemplate database, Trial trial) {
        List<String> restarted =
                new ArrayList<>(trial.get("/incidents").expect(200).findValuesAsString("arm"));
        restarted.add(RESET);
        for (Map<String, Object> expected : database.queryForList(
                "SELECT name, count(*) AS decisions, count(loss) AS losses, avg(loss), stddev_samp(loss)" + LOG
                        + " GROUP BY name",
                trial.key())) {
            JsonNode arm = trial.armStatus((String) expected.get("name"));
            assertThat(arm.path("decisions").asLong()).isEqualTo(expected.get("decisions"));
            assertThat(arm.path("losses").asLong()).isEqualTo(expected.get("losses"));
            // A segment can keep some losses from the common evidence.
            if (!restarted.contains((String) expected.get("name"))
                    && arm.path("evidence").asLong() == arm.path("losses").asLong()) {
                assertThat(arm.at("/metrics/cost/mean").asDouble())
                        .isCloseTo((Double) expected.get("avg") / 2, within(1e-9));
                assertThat(arm.path("mean").asDouble()).isCloseTo((Double) expected.get("avg"), within(1e-9));
                assertThat(arm.path("stdDev").asDouble()).isCloseTo((Double) expected.get("stddev_samp"), within(1e-9));
            }
        }
    }
}
