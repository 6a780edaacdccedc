package dev.tailbound.decision;

import dev.tailbound.bandit.evidence.Values;
import dev.tailbound.bandit.traffic.Outcome;
import dev.tailbound.commit.Command;
import dev.tailbound.commit.Turn;
import dev.tailbound.experiment.Criteria;
import dev.tailbound.experiment.LossTimeout;
import dev.tailbound.log.DecisionRow;
import dev.tailbound.log.DecisionTable;
import dev.tailbound.state.ExperimentState;
import java.util.stream.LongStream;

/** Gives the timeout's loss to the oldest decisions that are overdue. Replies whether more may be waiting. */
final class Expire implements Command<ExperimentState, Boolean> {
    private static final int ROUNDS = 1000;

    private long lastFetched;

    @Override
    public int size() {
        return ROUNDS;
    }

    @Override
    public long work(ExperimentState state) {
        return state.workOfCalls(size());
    }

    @Override
    public void prepare(Turn<ExperimentState> turn) {
        ExperimentState state = turn.state();
        lastFetched = Math.min(state.rounds(), state.expiredThrough() + ROUNDS);
        LongStream.rangeClosed(state.expiredThrough() + 1, lastFetched).forEach(turn.rows(DecisionTable.EARLIER)::want);
    }

    /** Rounds are in order of time, so a cursor finds what is due without an index on every pending decision. */
    @Override
    public Boolean apply(Turn<ExperimentState> turn) {
        LossTimeout timeout = turn.state().experiment().settings().timeout();
        for (long round = turn.state().expiredThrough() + 1; round <= lastFetched; round++) {
            // Only a settled decision can be missing, when retention has dropped it.
            DecisionRow decision = turn.rows(DecisionTable.EARLIER).get(round);
            if (timeout == null || (decision != null && !decision.isOverdue(turn))) {
                return false;
            }
            if (decision != null && decision.settlement() == null) {
                Criteria criteria = turn.state().experiment().settings().criteria();
                Values values = criteria.aim().values(timeout.loss(), criteria.timeoutMetrics(), "");
                decision.settle(turn, new Outcome(values, Outcome.Ending.TIMED_OUT, null));
            }
            turn.state().expireThrough(round);
        }
        return lastFetched < turn.state().rounds();
    }
}
