package dev.tailbound.ofrep;

import dev.tailbound.decision.Decision;
import dev.tailbound.decision.StandingArms;
import java.util.Map;
import java.util.TreeMap;

record Evaluation(String key, String value, String variant, String reason, Map<String, Object> metadata) {
    static Evaluation of(String key, Decision decision) {
        String reason = switch (decision.reason()) {
            case PINNED -> "STATIC";
            case STICKY -> "TARGETING_MATCH";
            case WARM_UP, WITHIN_BUDGET, LEAST_RISK -> "SPLIT";
        };
        Map<String, Object> metadata = new TreeMap<>(
                Map.of("decisionId", decision.id(), "round", decision.round(), "reason", decision.reason()));
        if (decision.safeguard() != null) {
            metadata.put("safeguard", decision.safeguard());
        }
        return new Evaluation(key, decision.arm(), decision.arm(), reason, metadata);
    }

    /** It is no decision, so it has no id. */
    static Evaluation of(String key, StandingArms.Standing standing) {
        return new Evaluation(
                key, standing.arm(), standing.arm(), standing.isSubjects() ? "TARGETING_MATCH" : "STATIC", Map.of());
    }
}
