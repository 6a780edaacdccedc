package dev.tailbound.log;

import dev.tailbound.bandit.rule.Reason;
import dev.tailbound.bandit.rule.Safeguard;
import dev.tailbound.commit.Turn;
import dev.tailbound.experiment.LossTimeout;
import dev.tailbound.state.ExperimentState;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

public record DecisionRow(
        DecisionId id,
        int arm,
        Reason reason,
        @Nullable Safeguard safeguard,
        @Nullable String subject,
        Instant decidedAt,
        @Nullable Settlement settlement) {
    public record Settlement(double loss, Instant at, boolean timedOut) {}

    /** Gives this pending decision its loss, in the log and in the learner. */
    public void settle(Turn<ExperimentState> turn, double loss, boolean timedOut) {
        Settlement with = new Settlement(loss, turn.now(), timedOut);
        turn.rows(DecisionTable.EARLIER)
                .put(id.round(), new DecisionRow(id, arm, reason, safeguard, subject, decidedAt, with));
        turn.state().learner().settle(arm, id.round(), loss, timedOut);
    }

    public boolean isOverdue(@Nullable LossTimeout timeout, Instant now) {
        return timeout != null && now.isAfter(decidedAt.plus(timeout.after()));
    }
}
