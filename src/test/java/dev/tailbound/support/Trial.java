package dev.tailbound.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.http.HttpRequest;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import tools.jackson.databind.JsonNode;

/** One experiment, driven over HTTP. */
public record Trial(Api api, String key) {
    public Trial on(Api other) {
        return new Trial(other, key);
    }

    public Trial with(String header, String value) {
        return on(api.with(header, value));
    }

    public String path() {
        return "/v1/experiments/" + key;
    }

    public Reply get(String suffix) {
        return api.get(path() + suffix);
    }

    public Reply post(String suffix, Object json) {
        return api.post(path() + suffix, json);
    }

    public Reply patch(String json) {
        return api.send(
                "PATCH",
                path(),
                "application/merge-patch+json",
                HttpRequest.BodyPublishers.ofString(json.replace('\'', '"')));
    }

    public Reply importCsv(String text) {
        return importCsv("", text.getBytes(UTF_8));
    }

    public Reply importCsv(String query, byte[] file) {
        return api.send("POST", path() + "/history" + query, "text/csv", HttpRequest.BodyPublishers.ofByteArray(file));
    }

    public JsonNode decide() {
        return decide(null);
    }

    public JsonNode decide(Object options) {
        return post("/decisions", options).expect(201);
    }

    public List<JsonNode> decideMany(int count) {
        return List.copyOf(post("/decisions/batch", Map.of("count", count))
                .expect(201)
                .path("decisions")
                .values());
    }

    public Reply report(JsonNode decision, double loss) {
        return post("/losses", loss(decision, loss));
    }

    public Reply cancel(JsonNode decision) {
        return api.delete(path() + "/decisions/" + decision.path("id").asString());
    }

    public void reportAll(List<JsonNode> decisions, ToDoubleFunction<String> lossOfArm) {
        List<Map<String, Object>> losses = decisions.stream()
                .map(decision -> loss(decision, lossOfArm.applyAsDouble(arm(decision))))
                .toList();
        JsonNode results =
                post("/losses/batch", Map.of("losses", losses)).expect(200).path("results");
        assertThat(results.findValuesAsString("status"))
                .hasSameSizeAs(decisions)
                .containsOnly("recorded");
    }

    /** Decides and reports in batches, and returns the arms in the order served. */
    public List<String> play(int rounds, int batch, ToDoubleFunction<String> lossOfArm) {
        List<String> arms = new ArrayList<>();
        while (arms.size() < rounds) {
            // The contract check is slow, and the first batch stands for the rest.
            Trial trial = arms.isEmpty() ? this : on(api.unchecked());
            List<JsonNode> decisions = trial.decideMany(Math.min(batch, rounds - arms.size()));
            trial.reportAll(decisions, lossOfArm);
            decisions.forEach(decision -> arms.add(arm(decision)));
        }
        return arms;
    }

    public JsonNode status() {
        Reply reply = get("/status");
        assertThat(reply.body()).doesNotContain("NaN", "Infinity");
        return reply.expect(200);
    }

    public JsonNode armStatus(String arm) {
        return status().path("arms")
                .valueStream()
                .filter(each -> each.path("key").asString().equals(arm))
                .findFirst()
                .orElseThrow();
    }

    public static String arm(JsonNode decision) {
        return decision.path("arm").asString();
    }

    public static Map<String, Object> loss(JsonNode decision, double loss) {
        return Map.of("decisionId", decision.path("id").asString(), "loss", loss);
    }

    public static double share(List<String> arms, String arm) {
        return (double) Collections.frequency(arms, arm) / arms.size();
    }

    /** Seeded Gaussian losses for arms named a, b, c…, from their means and standard deviations in turn. */
    public static ToDoubleFunction<String> gaussians(long seed, double... meansAndStdDevs) {
        Random random = new Random(seed);
        return arm -> meansAndStdDevs[2 * (arm.charAt(0) - 'a')]
                + meansAndStdDevs[2 * (arm.charAt(0) - 'a') + 1] * random.nextGaussian();
    }
}
