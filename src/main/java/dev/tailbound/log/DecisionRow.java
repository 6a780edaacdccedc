package dev.tailbound.log;

import static java.util.Objects.requireNonNull;

import dev.tailbound.bandit.evidence.Values;
import dev.tailbound.bandit.experiment.CallerView;
import dev.tailbound.bandit.outcome.Settler;
import dev.tailbound.bandit.rule.Choice;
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
    /** A cancellation has no outcome, also when it was an abandoned call that told nothing. */
    public record Settlement(@Nullable Outcome outcome, boolean wasAbandoned, Instant at) {}

    public @Nullable Outcome outcome() {
        return settlement == null ? null : settlement.outcome();
    }

    /** There are none without an outcome. */
    public Values values() {
        Outcome outcome = outcome();
        return outcome == null ? Values.NONE : outcome.values();
    }

    public @Nullable Double loss() {
        return values().has(0) ? values().get(0) : null;
    }

    public boolean timedOut() {
        Outcome outcome = outcome();
        return outcome != null && outcome.timedOut();
    }

    boolean hasOnlyAReportedLoss() {
        return values().size() == 1 && requireNonNull(outcome()).ending() == Outcome.Ending.ANSWERED;
    }

    public boolean failed() {
        Outcome outcome = outcome();
        return outcome != null && outcome.failed();
    }

    @Nullable
    Double retryAfter() {
        Outcome outcome = outcome();
        return outcome == null ? null : outcome.retryAfter();
    }

    public boolean wasAbandoned() {
        return settlement != null && settlement.wasAbandoned();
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
        Settler settler = settler(turn);
        boolean counts = settler.settle(
                call.withSegmentRoundUpTo(settler.caller().traffic().rounds()), outcome);
        close(turn, counts ? outcome : null, outcome.ending() == Outcome.Ending.ABANDONED);
    }

    public void cancel(Turn<ExperimentState> turn) {
        settler(turn).cancel(call, choice.safeguard());
        close(turn, null, false);
    }

    public boolean isOverdue(Turn<ExperimentState> turn) {
        LossTimeout timeout = turn.state().experiment().settings().timeout();
        return timeout != null
                && turn.now()
                        .isAfter(turn.breaks().deadline(decidedAt, decidedAt.plus(timeout.after()), timeout.grace()));
    }

    private void close(Turn<ExperimentState> turn, @Nullable Outcome outcome, boolean wasAbandoned) {
        Settlement end = new Settlement(outcome, wasAbandoned, turn.now());
        turn.rows(DecisionTable.EARLIER)
                .put(id.round(), new DecisionRow(id, choice, call, subject, segment, decidedAt, end));
    }

    private Settler settler(Turn<ExperimentState> turn) {
        CallerView caller = turn.state().learners().ofDecision(call.segmentRound() == 0 ? null : segment, id.round());
        return new Settler(caller, turn.now().toEpochMilli());
    }
}
