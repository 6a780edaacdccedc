package dev.tailbound.client;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns the end of a call into a loss, an observation or a cancellation. */
final class Reporter {
    private final Http http;
    private final Outbox outbox;
    private final LocalChoice local;
    private volatile boolean lossIsTime;

    Reporter(Http http, Outbox outbox, LocalChoice local) {
        this.http = http;
        this.outbox = outbox;
        this.local = local;
    }

    void report(
            Call call,
            Call.Ending ending,
            @Nullable Double given,
            Map<String, Double> metrics,
            @Nullable Duration retryAfter) {
        boolean failed = ending == Call.Ending.FAILED;
        if (ending == Call.Ending.ANSWERED) {
            lossIsTime = given == null;
        }
        if (ending == Call.Ending.ANSWERED || failed) {
            local.noteOutcome(call.arm(), failed, retryAfter);
        }
        // The time of a call that broke off counts only once a success has shown that losses are times.
        Double loss = given == null && lossIsTime ? Double.valueOf(call.elapsedMillis()) : given;
        boolean isFinite = (loss == null || Double.isFinite(loss))
                && metrics.values().stream().allMatch(Double::isFinite);
        if (!isFinite) {
            http.warn("a call was not reported, because its loss or a metric is no finite number");
        }
        String id = call.decisionId();
        if (ending == Call.Ending.CANCELLED || !isFinite || (loss == null && ending == Call.Ending.ABANDONED)) {
            if (id != null) {
                outbox.add(Outbox.Item.cancel(id));
            }
            return;
        }
        Map<String, Object> body =
                new HashMap<>(ending == Call.Ending.ABANDONED ? Map.of("abandoned", true) : Map.of("failed", failed));
        body.put("metrics", metrics);
        body.compute("loss", (name, absent) -> loss == null && !failed ? Double.valueOf(call.elapsedMillis()) : loss);
        body.compute("retryAfter", (name, absent) -> retryAfter == null ? null : retryAfter.toMillis() / 1000.0);
        body.compute("segment", (name, absent) -> id == null ? call.segment() : null);
        body.put(id == null ? "arm" : "decisionId", id == null ? call.arm() : id);
        outbox.add(new Outbox.Item(id == null ? Outbox.Kind.OBSERVATION : Outbox.Kind.LOSS, "", body));
    }
}
