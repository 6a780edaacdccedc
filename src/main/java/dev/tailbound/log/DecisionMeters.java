package dev.tailbound.log;

import static java.util.Objects.requireNonNull;

import dev.tailbound.bandit.rule.Reason;
import dev.tailbound.bandit.rule.Safeguard;
import dev.tailbound.platform.text.WireName;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.EnumMap;
import java.util.Map;

/** Counts what this replica commits. */
final class DecisionMeters {
    private final Map<Reason, Counter> decisions = new EnumMap<>(Reason.class);
    private final Map<Safeguard, Counter> safeguards = new EnumMap<>(Safeguard.class);
    private final Counter reported;
    private final Counter timedOut;
    private final Counter cancelled;
    private final Counter failed;
    private final Counter abandoned;

    DecisionMeters(MeterRegistry meters) {
        for (Reason reason : Reason.values()) {
            decisions.put(reason, meters.counter("tailbound.decisions", "reason", WireName.of(reason)));
        }
        for (Safeguard safeguard : Safeguard.values()) {
            safeguards.put(safeguard, meters.counter("tailbound.safeguards", "safeguard", WireName.of(safeguard)));
        }
        reported = meters.counter("tailbound.losses", "source", "reported");
        timedOut = meters.counter("tailbound.losses", "source", "timeout");
        cancelled = meters.counter("tailbound.cancellations");
        failed = meters.counter("tailbound.failures");
        abandoned = meters.counter("tailbound.abandonments");
    }

    void countMade(DecisionRow decision) {
        requireNonNull(decisions.get(decision.choice().reason())).increment();
        if (decision.choice().safeguard() != null) {
            requireNonNull(safeguards.get(decision.choice().safeguard())).increment();
        }
    }

    void countSettled(DecisionRow decision) {
        Counter losses = decision.timedOut() ? timedOut : reported;
        (decision.isCancelled() ? cancelled : losses).increment();
        failed.increment(decision.failed() ? 1 : 0);
        abandoned.increment(decision.wasAbandoned() ? 1 : 0);
    }
}
