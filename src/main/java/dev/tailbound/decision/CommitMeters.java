package dev.tailbound.decision;

import static java.util.Objects.requireNonNull;

import dev.tailbound.bandit.rule.Reason;
import dev.tailbound.platform.text.WireName;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.EnumMap;
import java.util.Map;
import org.springframework.stereotype.Component;

/** Counts what this replica commits. */
@Component
class CommitMeters {
    private final Map<Reason, Counter> decisions = new EnumMap<>(Reason.class);
    private final Counter reported;
    private final Counter timedOut;
    private final DistributionSummary batchSize;

    CommitMeters(MeterRegistry meters) {
        for (Reason reason : Reason.values()) {
            decisions.put(reason, meters.counter("tailbound.decisions", "reason", WireName.of(reason)));
        }
        reported = meters.counter("tailbound.losses", "source", "reported");
        timedOut = meters.counter("tailbound.losses", "source", "timeout");
        batchSize = DistributionSummary.builder("tailbound.batch.size")
                .description("Commands that one experiment committed together")
                .register(meters);
    }

    void count(Turn turn, int commands) {
        batchSize.record(commands);
        turn.newDecisions
                .changedRows()
                .forEach(made -> requireNonNull(decisions.get(made.reason())).increment());
        turn.decisions
                .changedRows()
                .forEach(
                        settled -> (requireNonNull(settled.settlement()).timedOut() ? timedOut : reported).increment());
    }
}
