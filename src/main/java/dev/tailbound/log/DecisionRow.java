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
    /** A cancellation has no loss. */
    public record Settlement(@Nullable Double loss, Instant at, boolean timedOut) {}

    public @Nullable Double loss() {
        return settlement == null ? null : settlement.loss();
    }

    public boolean isCancelled() {
        return settlement != null && settlement.loss() == null;
    }

    /** Also when the sweep has not come to it yet. */
    public boolean hasTimedOut(Turn<ExperimentState> turn) {
        return settlement == null
                ? isOverdue(turn.state().experiment().settings().timeout(), turn.now())
                : settlement.timedOut();
    }

    /** Gives this pending decision its loss, in the log and in the learner. */
    public void settle(Turn<ExperimentState> turn, double loss, boolean timedOut) {
        close(turn, new Settlement(loss, turn.now(), timedOut));
        turn.state().learner().settle(arm, id.round(), timedOut, loss);
    }

    public void cancel(Turn<ExperimentState> turn) {
        close(turn, new Settlement(null, turn.now(), false));
        turn.state().learner().cancel(arm, id.round());
    }

    public boolean isOverdue(@Nullable LossTimeout timeout, Instant now) {
        return timeout != null && now.isAfter(decidedAt.plus(timeout.after()));
    }

    private void close(Turn<ExperimentState> turn, Settlement with) {
        turn.rows(DecisionTable.EARLIER)
                .put(id.round(), new DecisionRow(id, arm, reason, safeguard, subject, decidedAt, with));
    }
}
