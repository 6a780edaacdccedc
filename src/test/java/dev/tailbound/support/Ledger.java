package dev.tailbound.support;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.springframework.jdbc.core.JdbcTemplate;
import tools.jackson.databind.JsonNode;

/** Makes calls, and keeps its own account of them. The figures are worked out here, without the service's code. */
public final class Ledger {
    private static final int BATCH = 20;

    private final Trial trial;
    private final JdbcTemplate jdbc;
    private final Random random = new Random(1);

    public record Call(String arm, String safeguard, double loss, boolean failed) {}

    public Ledger(Trial trial, JdbcTemplate jdbc) {
        this.trial = trial.on(trial.api().unchecked());
        this.jdbc = jdbc;
    }

    /** The calls are then dated to that time. Those of the failing arm count as 1,000, and the other arms get slower from a to z. */
    public List<Call> play(Instant at, int count, String failingArm) {
        long before = trial.get("/decisions?limit=1").json().path("latestRound").asLong();
        List<Call> calls = new ArrayList<>();
        while (calls.size() < count) {
            List<Map<String, Object>> losses = new ArrayList<>();
            for (JsonNode decision : trial.decideMany(BATCH)) {
                String arm = Trial.arm(decision);
                boolean failed = arm.equals(failingArm);
                double loss = failed ? 1000 : 100 + 20 * (arm.charAt(0) - 'a') + random.nextInt(50);
                calls.add(new Call(arm, decision.path("safeguard").asString(""), loss, failed));
                losses.add(Map.of("decisionId", decision.path("id").asString(), "loss", loss, "failed", failed));
            }
            trial.post("/losses/batch", Map.of("losses", losses)).expect(200);
        }
        jdbc.update("""
                UPDATE decision SET decided_at = ?::timestamptz
                WHERE round > ? AND experiment_id = (SELECT id FROM experiment WHERE key = ?)""", at.toString(), before, trial.key());
        return calls;
    }

    public static List<Call> ofArm(List<Call> calls, String arm) {
        return calls.stream().filter(call -> call.arm().equals(arm)).toList();
    }

    public static double mean(List<Call> calls) {
        return calls.stream().mapToDouble(Call::loss).average().orElseThrow();
    }

    public static double failureRate(List<Call> calls) {
        return (double) calls.stream().filter(Call::failed).count() / calls.size();
    }

    /** By the nearest rank. */
    public static double p95(List<Call> calls) {
        return calls.stream().mapToDouble(Call::loss).sorted().toArray()[(95 * calls.size() + 99) / 100 - 1];
    }

    /** The calls must be a multiple of twenty. */
    public static double worstTwentieth(List<Call> calls) {
        return calls.stream()
                .mapToDouble(Call::loss)
                .sorted()
                .skip(calls.size() / 20 * 19L)
                .average()
                .orElseThrow();
    }
}
