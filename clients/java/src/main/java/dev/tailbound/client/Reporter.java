package dev.tailbound.client;

import dev.tailbound.client.Report.Outcome;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/** Works out what the end of a call means, and sends that. */
final class Reporter {
    /** The service takes no greater number. */
    private static final double GREATEST = 1e100;

    private final Link link;
    private final LocalChoice local;
    private final Errors errors;
    private final Warnings warnings;
    private volatile boolean lossIsTime;

    Reporter(Link link, LocalChoice local, Errors errors, Warnings warnings) {
        this.link = link;
        this.local = local;
        this.errors = errors;
        this.warnings = warnings;
    }

    /** Ends the call as its error says, and returns whether the arm failed. */
    boolean end(Call call, @Nullable Throwable error) {
        if (error == null) {
            call.report();
            return false;
        }
        if (error instanceof InterruptedException
                || error instanceof CancellationException
                || Thread.currentThread().isInterrupted()) {
            call.abandon();
            return false;
        }
        try {
            if (error instanceof Error || !errors.isArmsFault(error)) {
                call.cancel();
                return false;
            }
            call.fail(errors.retryAfter(error));
        } catch (RuntimeException own) {
            warnings.warn("Errors threw " + own.getClass().getName() + ", so the arm is taken to have failed");
            call.fail(null);
        }
        return true;
    }

    /** The report is as the caller gave it. */
    void send(Call call, Report given) {
        Outcome outcome = given.outcome();
        if (outcome == Outcome.SUCCEEDED) {
            lossIsTime = given.loss() == null;
        }
        if (outcome == Outcome.SUCCEEDED || outcome == Outcome.FAILED) {
            local.noteOutcome(call.arm(), outcome == Outcome.FAILED, given.retryAfter());
        }
        Double loss = lossOf(call, given);
        if (outcome == Outcome.CANCELLED || (loss == null && outcome != Outcome.FAILED)) {
            link.send(
                    new Report(call.arm(), Outcome.CANCELLED, given.segment(), null, Map.of(), null),
                    call.decisionId(),
                    null);
            return;
        }
        Map<String, Double> metrics = new HashMap<>(given.metrics());
        metrics.entrySet().removeIf(metric -> !isNumber(metric.getValue(), "the metric \"" + metric.getKey() + "\""));
        link.send(
                new Report(call.arm(), outcome, given.segment(), loss, Map.copyOf(metrics), given.retryAfter()),
                call.decisionId(),
                call.key());
    }

    /** The time of a call that broke off counts only once a success has shown that losses are times. */
    private @Nullable Double lossOf(Call call, Report given) {
        Double loss = given.loss();
        if (loss != null) {
            return isNumber(loss, "a loss") ? loss : null;
        }
        return lossIsTime || given.outcome() == Outcome.SUCCEEDED ? call.elapsedMillis() : null;
    }

    private boolean isNumber(double value, String what) {
        boolean isNumber = Math.abs(value) <= GREATEST;
        if (!isNumber) {
            warnings.warn(what + " was left out, because it is no finite number");
        }
        return isNumber;
    }
}
