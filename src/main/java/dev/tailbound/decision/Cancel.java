package dev.tailbound.decision;

import dev.tailbound.commit.Command;
import dev.tailbound.commit.Turn;
import dev.tailbound.log.DecisionId;
import dev.tailbound.log.DecisionRow;
import dev.tailbound.log.DecisionTable;
import dev.tailbound.platform.http.ProblemType;
import dev.tailbound.state.ExperimentState;

/** Takes back a decision that was not used. Replies whether this call was the one that did. */
record Cancel(DecisionId id) implements Command<ExperimentState, Boolean> {
    @Override
    public int size() {
        return 1;
    }

    @Override
    public void prepare(Turn<ExperimentState> turn) {
        turn.rows(DecisionTable.EARLIER).want(id.round());
    }

    @Override
    public Boolean apply(Turn<ExperimentState> turn) {
        DecisionRow decision = turn.rows(DecisionTable.EARLIER).get(id.round());
        if (decision == null || !decision.id().equals(id)) {
            throw DecisionId.notFound();
        }
        if (decision.hasTimedOut(turn)) {
            throw ProblemType.LOSS_EXPIRED.because(
                    "The decision's lossTimeout has passed, so it counts as timeoutLoss. Cancel before the timeout.");
        }
        if (decision.loss() != null) {
            throw ProblemType.LOSS_CONFLICT.because(
                    "The decision already has a loss, which stands. Cancel only decisions that were not used.");
        }
        if (decision.isCancelled()) {
            return false;
        }
        decision.cancel(turn);
        return true;
    }
}
