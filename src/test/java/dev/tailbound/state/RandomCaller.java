package dev.tailbound.state;

import dev.tailbound.support.Api;
import dev.tailbound.support.Trial;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Makes up requests of every kind, with ordinary and extreme values, in a seeded order. */
final class RandomCaller {
    static final List<String> SEGMENTS = List.of("s", "t", "u");
    private static final List<String> ARMS = List.of("a", "b", "c", "d");

    private final Random random;
    private final Map<Integer, String> pending = new LinkedHashMap<>();
    private final Map<String, Double> levels = new HashMap<>();
    private final boolean hasMetrics;
    private final boolean isCrowded;

    RandomCaller(long seed) {
        random = new Random(new SplittableRandom(seed).nextLong());
        hasMetrics = random.nextBoolean();
        isCrowded = seed % 2 == 1;
    }

    String definition() {
        return "'arms': ['a', 'b', 'c'], 'tau': 10, 'sticky': %s, 'policy': '%s', %s%s"
                .formatted(
                        random.nextBoolean(),
                        oneOf(
                                "cvar-ts-empirical",
                                "cvar-ts-empirical",
                                "cvar-ts-empirical",
                                "cvar-ts-gaussian",
                                "cvar-ts-paper"),
                        oneOf(
                                "'alpha': 0.9",
                                "'halfLife': 2",
                                "'riskMeasure': 'entropic', 'gamma': 0.1",
                                "'riskMeasure': 'mean-variance', 'rho': 1"),
                        hasMetrics
                                ? ", 'minimize': 'cost', 'budgets': [{'metric': 'error', 'alpha': 0, 'tau': 0.2}]"
                                : "");
    }

    void note(JsonNode reply) {
        reply.path("decisions").forEach(made -> pending.put(made.path("round").asInt(), Trial.arm(made)));
    }

    Operation next() {
        if (random.nextInt(12) == 0) {
            levels.put(oneOf(ARMS), oneOf(0.0, 1.0, 1.0, 3.0, 30.0, -5.0, 1e-300, 1e99));
        }
        return switch (random.nextInt(20)) {
            case 0, 1, 2, 3, 4, 5 -> decide();
            case 6, 7, 8, 9, 10 -> report();
            case 11 -> pending.isEmpty() ? decide() : cancel();
            case 12, 13, 14 -> new Operation("PATCH", "", patch());
            case 15 -> new Operation("POST", "/observations", observations());
            case 16 -> new Operation("POST", "/history", observations());
            case 17 -> new Operation("POST", "/evidence", evidence());
            case 18 ->
                random.nextInt(3) == 0
                        ? new Operation("POST", "/rebuilds", null)
                        : new Operation("POST", "/resets", Map.of("arms", List.of(oneOf(ARMS))));
            default -> new Operation("DELETE", "/segments?segment=" + oneOf(SEGMENTS), null);
        };
    }

    private Operation decide() {
        Map<String, Object> body = withSegment(Map.of("count", oneOf(1, 5, 40, 200)));
        sometimes(body, "subject", oneOf("x", "y"));
        sometimes(body, "eligibleArms", someArms());
        sometimes(body, "fallbacks", 2);
        sometimes(body, "triedArms", List.of(oneOf(ARMS)));
        return new Operation("POST", "/decisions/batch", body);
    }

    private Operation report() {
        double share = oneOf(0.3, 1.0, 1.0);
        List<Map<String, Object>> losses = new ArrayList<>();
        for (int round : List.copyOf(pending.keySet())) {
            if (random.nextDouble() < share && losses.size() < 1000) {
                // Later calls of a batch meet more load.
                double crowding = isCrowded ? 1 + losses.size() / 10.0 : 1;
                Map<String, Object> loss = call(pending.remove(round), "decisionId", Operation.idOf(round));
                loss.compute("loss", (name, value) -> Math.min(1e100, (double) value * crowding));
                losses.add(loss);
            }
        }
        return new Operation("POST", "/losses/batch", Map.of("losses", losses));
    }

    private Operation cancel() {
        int round = oneOf(List.copyOf(pending.keySet()));
        pending.remove(round);
        return new Operation("DELETE", "/decisions/" + Operation.idOf(round), null);
    }

    private JsonNode patch() {
        String field = oneOf(
                "'halfLife': " + oneOf("null", "0.001", "2", "100", "1e15"),
                "'halfLife': " + oneOf("null", "1", "1000"),
                "'tau': " + oneOf("10", "2", "0", "-1", "1e100"),
                "'alpha': " + oneOf("0", "0.5", "0.95", "0.9999"),
                "'arms': " + Api.JSON.writeValueAsString(someArms()),
                "'pinnedArm': " + oneOf("null", "null", "'a'"),
                "'safeguards': " + oneOf(true, true, false),
                "'stickyFailover': " + random.nextBoolean(),
                "'tauBySegment': {'s': " + oneOf("null", "2", "100") + "}",
                "'lossRange': " + oneOf("null", "null", "{'min': 0}"),
                oneOf("'lossTimeout': 'P1D', 'timeoutLoss': 50", "'lossTimeout': null"),
                "'timeoutMetrics': {'error': 1}",
                "'budgets': [{'metric': 'error', 'tau': " + oneOf(0.0, 0.5) + "}]",
                "'limits': "
                        + oneOf(
                                "null",
                                "{'a': {'maxShare': 0.3}}",
                                "{'b': {'minShare': 0.4}}",
                                "{'a': {'maxInFlight': 20}}",
                                "{'c': {'maxRate': {'calls': 90, 'per': 'P1D'}}}"),
                "'baseline': "
                        + oneOf("null", "{'share': 1, 'weights': {'a': 1}}", "{'share': 0.3, 'weights': {'b': 2}}"),
                "'failureLoss': " + oneOf("null", "0", "1e100"),
                "'unit': 'ms', 'description': 'Any'");
        return Api.JSON.readTree("{" + field.replace('\'', '"') + "}");
    }

    private Object observations() {
        String arm = oneOf(ARMS);
        return Map.of(
                "observations",
                Stream.generate(() -> withSegment(call(arm, "arm", arm)))
                        .limit(oneOf(1, 30, 150))
                        .toList());
    }

    private Object evidence() {
        double count = oneOf(1.0, 50.0, 50.0, 1e15);
        double weight = count * oneOf(0.001, 0.5);
        Map<String, Object> item = withSegment(Map.of(
                "arm",
                oneOf(ARMS),
                "count",
                count,
                "alone",
                random.nextBoolean(),
                "squaredWeight",
                oneOf(0.0, count),
                "sumSquares",
                oneOf(0.0, count, 1e220),
                "values",
                List.of(1, oneOf(1.0, 20.0, 1e100)),
                "weights",
                List.of(weight, oneOf(0.0, weight))));
        sometimes(item, "metric", "cost");
        return Map.of("evidence", Collections.nCopies(count > 50 ? oneOf(1, 600, 9300) : 1, item));
    }

    private Map<String, Object> call(String arm, String field, String value) {
        Map<String, Object> call =
                new HashMap<>(Map.of(field, value, "loss", levels.getOrDefault(arm, 2.0) * (1 + random.nextDouble())));
        if (hasMetrics && random.nextInt(10) > 0) {
            call.put("metrics", Map.of("cost", random.nextDouble(), "error", oneOf(0, 0, 0, 0, 0, 1)));
        }
        if (random.nextInt(10) == 0) {
            call.putAll(oneOf(List.<Map<String, Object>>of(
                    Map.of("failed", true), Map.of("failed", false), Map.of("abandoned", true))));
        } else if (random.nextInt(2000) == 0) {
            call.putAll(Map.of("failed", true, "retryAfter", 3600));
        }
        return call;
    }

    private Map<String, Object> withSegment(Map<String, Object> fields) {
        Map<String, Object> body = new HashMap<>(fields);
        sometimes(body, "segment", oneOf(SEGMENTS));
        return body;
    }

    private List<String> someArms() {
        return ARMS.stream().filter(arm -> random.nextInt(4) > 0).toList();
    }

    private void sometimes(Map<String, Object> body, String field, Object value) {
        if (random.nextInt(5) < 2) {
            body.put(field, value);
        }
    }

    @SafeVarargs
    private <T> T oneOf(T... options) {
        return options[random.nextInt(options.length)];
    }

    private <T> T oneOf(List<T> options) {
        return options.get(random.nextInt(options.size()));
    }
}
