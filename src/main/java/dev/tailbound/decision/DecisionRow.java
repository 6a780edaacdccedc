package dev.tailbound.decision;

import dev.tailbound.bandit.rule.Reason;
import dev.tailbound.experiment.LossTimeout;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

record DecisionRow(
        DecisionId id,
        int arm,
        Reason reason,
        @Nullable String subject,
        Instant decidedAt,
        @Nullable Settlement settlement) {
    record Settlement(double loss, Instant at, boolean timedOut) {}

    DecisionRow settled(Settlement with) {
        return new DecisionRow(id, arm, reason, subject, decidedAt, with);
    }

    boolean isOverdue(@Nullable LossTimeout timeout, Instant now) {
        return timeout != null && now.isAfter(decidedAt.plus(timeout.after()));
    }
}
