package dev.tailbound.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tailbound.support.Trial;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.springframework.jdbc.core.JdbcTemplate;
import tools.jackson.databind.JsonNode;

/** What the clients were told, to hold against what the database has. */
final class Ledger {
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

    int losses() {
        return losses.size();
    }

    void compareWith(JdbcTemplate database, Trial trial) {
        String log =
                " FROM decision d JOIN experiment e ON e.id = d.experiment_id JOIN arm a ON a.experiment_id = e.id AND a.position = d.arm WHERE e.key = ?";
        List<Map<String, Object>> rows =
                database.queryForList("SELECT round, nonce, name, loss" + log + " ORDER BY round", trial.key());

        assertThat(rows.stream().map(row -> row.get("round")).toList())
                .isEqualTo(LongStream.rangeClosed(1, decisions.size()).boxed().toList());
        assertThat(rows.stream()
                        .map(row -> "%1$d %2$016x%1$016x %3$s"
                                .formatted((Long) row.get("round"), (Long) row.get("nonce"), row.get("name")))
                        .collect(Collectors.toSet()))
                .isEqualTo(Set.copyOf(decisions));
        assertThat(rows).allMatch(row -> losses.get((Long) row.get("round")).equals(row.get("loss")));
        assertThat(trial.status().path("losses").asInt()).isEqualTo(losses.size());
        for (Map<String, Object> expected : database.queryForList(
                "SELECT name, count(*), avg(loss), stddev_samp(loss)" + log + " GROUP BY name", trial.key())) {
            JsonNode arm = trial.armStatus((String) expected.get("name"));
            assertThat(arm.path("decisions").asLong())
                    .isEqualTo(arm.path("losses").asLong())
                    .isEqualTo(expected.get("count"));
            assertThat(arm.path("mean").asDouble()).isCloseTo((Double) expected.get("avg"), within(1e-9));
            assertThat(arm.path("stdDev").asDouble()).isCloseTo((Double) expected.get("stddev_samp"), within(1e-9));
        }
    }
}
