package dev.tailbound.client;

import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Executor;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Turns the ends of calls into requests. Cancellations have their own queue, so that they never hold up a report. */
final class Outbox {
    /** An experiment's metrics never change, but it may be deleted and created again. */
    private static final long METRICS_KEPT_FOR = Duration.ofMinutes(1).toNanos();

    final SendQueue<Ended> reports;
    final SendQueue<Map<String, Object>> cancellations;

    private final Http http;
    private final BiConsumer<List<Ended>, String> losses = this::sendLosses;
    private final BiConsumer<List<Ended>, String> observations = this::sendObservations;
    private @Nullable Set<@Nullable String> metrics;
    private long metricsGoodUntil = System.nanoTime();

    record Ended(Report report, @Nullable String decisionId) {}

    Outbox(Http http, Executor threads, int capacity) {
        this.http = http;
        this.reports = new SendQueue<>(http, threads, capacity);
        this.cancellations = new SendQueue<>(http, threads, capacity);
    }

    /** A call without a decision counts only once under its key, if it has one. */
    void add(Report report, @Nullable String decisionId, @Nullable String key) {
        Ended ended = new Ended(report, decisionId);
        if (report.outcome() == Report.Outcome.CANCELLED) {
            cancel(decisionId);
        } else if (decisionId != null) {
            reports.add(new SendQueue.Item<>(losses, ended, null));
        } else {
            reports.add(new SendQueue.Item<>(observations, ended, key));
        }
    }

    void cancel(@Nullable String decisionId) {
        if (decisionId != null) {
            String path = "/decisions/" + URLEncoder.encode(decisionId, StandardCharsets.UTF_8);
            cancellations.add(new SendQueue.Item<>(
                    (bodies, key) -> http.send("DELETE", path, "", null, null), Map.of(), decisionId));
        }
    }

    /** For a request whose reply never came. Sending it again under its key shows which decisions it made. */
    void cancelUnanswered(Map<String, Object> request, String key) {
        cancellations.add(new SendQueue.Item<>(
                (bodies, same) -> http.decisions(request, key).forEach(made -> cancel(made.id())), request, key));
    }

    private void sendLosses(List<Ended> batch, String key) {
        Json reply = http.send("POST", "/losses/batch", "results", Map.of("losses", bodies(batch)), null);
        for (Json result : reply.get("results").items()) {
            String status = result.get("status").text();
            if (!"recorded".equals(status) && !"duplicate".equals(status)) {
                http.warn("a report was not taken: " + result.get("detail").text());
                reports.countRefused(1);
            }
            if ("invalid".equals(status)) {
                cancel(result.get("decisionId").text());
            }
        }
    }

    private void sendObservations(List<Ended> batch, String key) {
        try {
            http.send("POST", "/observations", "imported", Map.of("observations", bodies(batch)), key);
        } catch (TailboundException e) {
            // A 422 says that the service has already counted a report under this key.
            if (e.status() != 422) {
                throw e;
            }
        }
    }

    private List<Map<String, Object>> bodies(List<Ended> batch) {
        return batch.stream()
                .map(ended -> body(ended.report(), ended.decisionId()))
                .toList();
    }

    private Map<String, Object> body(Report report, @Nullable String decisionId) {
        boolean isAbandoned = report.outcome() == Report.Outcome.ABANDONED;
        Duration retryAfter = report.retryAfter();
        return Json.object(
                decisionId == null ? "arm" : "decisionId",
                decisionId == null ? report.arm() : decisionId,
                "segment",
                decisionId == null ? report.segment() : null,
                "loss",
                report.loss(),
                "metrics",
                onlyKnown(report.metrics()),
                isAbandoned ? "abandoned" : "failed",
                isAbandoned || report.outcome() == Report.Outcome.FAILED,
                "retryAfter",
                retryAfter == null ? null : retryAfter.toMillis() / 1000.0);
    }

    /** The service refuses a whole report that names a metric which the experiment lacks. */
    private Map<String, Double> onlyKnown(Map<String, Double> given) {
        Set<@Nullable String> known = given.isEmpty() ? null : knownMetrics();
        Map<String, Double> kept = new TreeMap<>();
        given.forEach((name, value) -> {
            if (known == null || known.contains(name)) {
                kept.put(name, value);
            } else {
                http.warn("the metric \"" + name + "\" is left out of reports, because the experiment lacks it");
            }
        });
        return kept;
    }

    /** Null if a gateway has never let the experiment be read. */
    private @Nullable Set<@Nullable String> knownMetrics() {
        if (System.nanoTime() - metricsGoodUntil >= 0) {
            try {
                Json experiment = http.send("GET", "", "budgets", null, null);
                Set<@Nullable String> names = new HashSet<>();
                names.add(experiment.get("minimize").text());
                experiment
                        .get("budgets")
                        .items()
                        .forEach(budget -> names.add(budget.get("metric").text()));
                names.remove("loss");
                metrics = names;
            } catch (TailboundException e) {
                if (!reports.isSingledOut(e)) {
                    throw e;
                }
            }
            metricsGoodUntil = System.nanoTime() + METRICS_KEPT_FOR;
        }
        return metrics;
    }
}
