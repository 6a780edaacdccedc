package dev.tailbound.log;

import dev.tailbound.bandit.rule.Reason;
import dev.tailbound.bandit.rule.Safeguard;
import dev.tailbound.experiment.Experiment;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A decision as the log shows it, with its loss if there is one. */
public record LoggedDecision(
        String id,
        long round,
        String arm,
        Reason reason,
        @Nullable Safeguard safeguard,
        @Nullable String subject,
        Instant decidedAt,
        @Nullable Double loss,
        @Nullable Instant settledAt,
        boolean timedOut,
        boolean cancelled,
        @Nullable String segment,
        Map<String, Double> metrics,
        boolean failed,
        @Nullable Double retryAfter,
        boolean abandoned) {
    static LoggedDecision of(DecisionRow row, Experiment experiment) {
        DecisionRow.Settlement settlement = row.settlement();
        return new LoggedDecision(
                row.id().text(),
                row.id().round(),
                experiment.armName(row.choice().arm()),
                row.choice().reason(),
                row.choice().safeguard(),
                row.subject(),
                row.decidedAt(),
                row.loss(),
                settlement == null ? null : settlement.at(),
                row.timedOut(),
                row.isCancelled(),
                row.segment(),
                experiment.aim().named(row.values()),
                row.failed(),
                row.retryAfter(),
                row.wasAbandoned());
    }
}
