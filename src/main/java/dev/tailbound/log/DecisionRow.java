package dev.tailbound.log;

import dev.tailbound.bandit.rule.Choice;
import dev.tailbound.bandit.segment.Audience;
import dev.tailbound.bandit.traffic.Call;
import dev.tailbound.bandit.traffic.Outcome;
import dev.tailbound.commit.Turn;
import dev.tailbound.experiment.LossTimeout;
import dev.tailbound.state.ExperimentState;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** The call has no segment's round for a segment that came after the limit was reached. */
public record DecisionRow(
        DecisionId id,
        Choice choice,
        Call call,
        @Nullable String subject,
        @Nullable String segment,
        Instant decidedAt,
        @Nullable Settlement settlement) {

    /** A cancellation has no outcome. */
    public record Settlement(@Nullable Outcome outcome, Instant at) {}

    public @Nullable Outcome outcome() {
        return settlement == null ? null : settlement.outcome();
    }

    /** By metric; none without an outcome. */
    public double[] values() {
        Outcome outcome = outcome();
        return outcome == null ? new double[0] : outcome.values();
    }

    public @Nullable Double loss() {
        return values().length == 0 ? null : values()[0];
    }

    boolean timedOut() {
        Outcome outcome = outcome();
        return outcome != null && outcome.timedOut();
    }

    boolean hasOnlyAReportedLoss() {
        return values().length == 1 && !timedOut();
    }

    public boolean isCancelled() {
        return settlement != null && settlement.outcome() == null;
    }

    /** Also when the sweep has not come to it yet. */
    public boolean hasTimedOut(Turn<ExperimentState> turn) {
        return settlement == null ? isOverdue(turn) : timedOut();
    }

    /** Gives this pending decision its outcome, in the log and in the learners. */
    public void settle(Turn<ExperimentState> turn, Outcome outcome) {
        close(turn, outcome).settle(call, outcome);
    }

    public void cancel(Turn<ExperimentState> turn) {
        close(turn, null).cancel(call);
    }

    public boolean isOverdue(Turn<ExperimentState> turn) {
        LossTimeout timeout = turn.state().experiment().settings().timeout();
        return timeout != null && turn.now().isAfter(timeout.deadline(decidedAt, turn.resumedAt()));
    }

    private Audience close(Turn<ExperimentState> turn, @Nullable Outcome outcome) {
        turn.rows(DecisionTable.EARLIER)
                .put(
                        id.round(),
                        new DecisionRow(
                                id, choice, call, subject, segment, decidedAt, new Settlement(outcome, turn.now())));
        return turn.state().segments().ofDecision(call.segmentRound() == 0 ? null : segment, id.round());
    }
}
