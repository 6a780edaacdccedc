package dev.tailbound.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.tailbound.bandit.Paper;
import dev.tailbound.bandit.risk.Gaussian;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import tools.jackson.databind.JsonNode;

/** A simulation, driven over HTTP. */
public record Simulation(Api api, String id) {
    public static final String PATH = "/v1/simulations";

    public static Simulation submit(Api api, Object request) {
        return new Simulation(
                api, api.post(PATH, request).expect(202).path("id").asString());
    }

    public static JsonNode run(Api api, Object request) {
        return submit(api, request).awaitDone();
    }

    /** One of the paper's four instances, over its 1,000 rounds. */
    public static Map<String, Object> paperRequest(String variances, double tau, int runs, List<String> policies) {
        List<Gaussian> truths = Paper.arms(variances);
        List<?> arms = IntStream.range(0, truths.size())
                .mapToObj(arm -> Map.of(
                        "key",
                        String.valueOf(arm + 1),
                        "mean",
                        truths.get(arm).mean(),
                        "stdDev",
                        truths.get(arm).stdDev()))
                .toList();
        return new HashMap<>(Map.of(
                "arms",
                arms,
                "tau",
                tau,
                "riskMeasure",
                "cvar-paper",
                "policies",
                policies,
                "horizon",
                1000,
                "runs",
                runs,
                "seed",
                1));
    }

    public static JsonNode resultOf(JsonNode simulation, String policy) {
        return simulation
                .path("results")
                .valueStream()
                .filter(result -> result.path("policy").asString().equals(policy))
                .findFirst()
                .orElseThrow();
    }

    public Reply get() {
        return api.get(PATH + "/" + id);
    }

    public JsonNode awaitUntil(Predicate<JsonNode> condition) {
        return await().pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(100))
                .atMost(Duration.ofMinutes(10))
                .until(() -> get().expect(200), condition);
    }

    public JsonNode awaitDone() {
        JsonNode ended = awaitUntil(
                job -> Set.of("done", "failed").contains(job.path("state").asString()));
        assertThat(ended.path("state").asString()).isEqualTo("done");
        assertThat(ended.toString()).doesNotContain("NaN", "Infinity");
        return ended;
    }

    public void delete() {
        api.delete(PATH + "/" + id).expect(204);
    }
}
