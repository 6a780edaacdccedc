package dev.tailbound.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import dev.tailbound.support.Api;
import dev.tailbound.support.Reply;
import dev.tailbound.support.TestDatabase;
import dev.tailbound.support.Together;
import dev.tailbound.support.Trial;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import tools.jackson.databind.JsonNode;

/** Callers that decide in batches on one replica and report on the next, retry until they are answered, and keep a ledger. */
final class BatchCallers implements AutoCloseable {
    private static final int CALLERS = 6;
    private static final int BATCH = 50;

    private final Trial trial;
    private final List<Api> replicas = new CopyOnWriteArrayList<>();
    private final Map<Long, Double> acknowledged = new ConcurrentHashMap<>();
    private final Map<Integer, Integer> refusals = new ConcurrentSkipListMap<>();
    private final CompletableFuture<?> callers;
    private volatile boolean stopping;

    BatchCallers(Api first) {
        replicas.add(first.unchecked());
        trial = first.unchecked().create("'arms': ['a', 'b'], 'tau': 13");
        callers = CompletableFuture.runAsync(
                () -> Together.run(CALLERS, Duration.ofMinutes(10), this::play), task -> new Thread(task).start());
    }

    void add(Api replica) {
        replicas.add(replica.unchecked());
    }

    /** By HTTP status. */
    Map<Integer, Integer> refusals() {
        return refusals;
    }

    int losses() {
        return acknowledged.size();
    }

    void awaitProgress() {
        int target = losses() + 100 * BATCH;
        await().atMost(Duration.ofMinutes(2)).until(() -> losses() >= target || callers.isDone());
    }

    void finishAndCompareWith(TestDatabase database) {
        close();
        Map<Long, Double> stored = new HashMap<>();
        database.jdbc()
                .queryForList(
                        "SELECT round, loss FROM decision JOIN experiment ON id = experiment_id WHERE key = ?",
                        trial.key())
                .forEach(row -> stored.put((Long) row.get("round"), (Double) row.get("loss")));
        assertThat(stored.equals(acknowledged))
                .as("the log holds exactly what was acknowledged")
                .isTrue();
        JsonNode status = trial.on(replicas.get(replicas.size() - 1)).status();
        assertThat(status.path("losses").asInt()).isEqualTo(losses());
        assertThat(status.at("/served/mean").asDouble())
                .isCloseTo(
                        acknowledged.values().stream()
                                .mapToDouble(loss -> loss)
                                .average()
                                .orElseThrow(),
                        within(1e-9));
    }

    @Override
    public void close() {
        stopping = true;
        callers.join();
    }

    private int play(int caller) {
        ToDoubleFunction<String> lossOf = Trial.gaussians(caller, 10, 1, 10.1, 1);
        Map<String, Object> batch =
                caller % 2 == 0 ? Map.of("count", BATCH) : Map.of("count", BATCH, "segment", "s" + caller);
        for (int call = 0; !stopping; call++) {
            String key = caller + "-" + call;
            Map<Long, Double> losses = new HashMap<>();
            List<Map<String, Object>> reports = new ArrayList<>();
            for (JsonNode decision : untilAnswered(
                            call, each -> each.with("Idempotency-Key", key).post("/decisions/batch", batch))
                    .path("decisions")) {
                double loss = lossOf.applyAsDouble(Trial.arm(decision));
                losses.put(decision.path("round").asLong(), loss);
                reports.add(Trial.loss(decision, loss));
            }
            assertThat(untilAnswered(call + 1, each -> each.post("/losses/batch", Map.of("losses", reports)))
                            .findValuesAsString("status"))
                    .isSubsetOf("recorded", "duplicate");
            losses.forEach(
                    (round, loss) -> assertThat(acknowledged.put(round, loss)).isNull());
        }
        return caller;
    }

    private JsonNode untilAnswered(int firstReplica, Function<Trial, Reply> call) {
        for (int replica = firstReplica; replica < firstReplica + 20; replica++) {
            Reply reply = call.apply(trial.on(replicas.get(replica % replicas.size())));
            if (reply.status() < 500) {
                assertThat(reply.status()).as(reply.body()).isLessThan(300);
                return reply.json();
            }
            refusals.merge(reply.status(), 1, Integer::sum);
        }
        throw new AssertionError("A caller gave up: " + refusals);
    }
}
