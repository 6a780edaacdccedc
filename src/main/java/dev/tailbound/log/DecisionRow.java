package dev.tailbound.log;

import static java.util.Objects.requireNonNullElse;

import dev.tailbound.bandit.rule.Choice;
import dev.tailbound.bandit.segment.Audience;
import dev.tailbound.commit.Turn;
import dev.tailbound.experiment.LossTimeout;
import dev.tailbound.state.ExperimentState;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** The segment's round is null without a segment, and for one that came after the limit was reached. */
public record DecisionRow(
        DecisionId id,
        Choice choice,
        @Nullable String subject,
        @Nullable String segment,
        @Nullable Long segmentRound,
        Instant decidedAt,
        @Nullable Settlement settlement) {
    /** The values are by metric, with the loss first. A cancellation has none. */
    @SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
    public record Settlement(double[] values, Instant at, boolean timedOut) {}

    public double[] values() {
        return settlement == null ? new double[0] : settlement.values();
    }

    public @Nullable Double loss() {
        return values().length == 0 ? null : values()[0];
    }

    boolean hasOnlyAReportedLoss() {
        return settlement != null && settlement.values().length == 1 && !settlement.timedOut();
    }

    public boolean isCancelled() {
        return settlement != null && loss() == null;
    }

    /** Also when the sweep has not come to it yet. */
    public boolean hasTimedOut(Turn<ExperimentState> turn) {
        return settlement == null ? isOverdue(turn) : settlement.timedOut();
    }

    /** Gives this pending decision its values, in the log and in the learners. */
    public void settle(Turn<ExperimentState> turn, double[] values, boolean timedOut) {
        close(turn, new Settlement(values, turn.now(), timedOut))
                .settle(choice.arm(), id.round(), requireNonNullElse(segmentRound, 0L), timedOut, values);
    }

    public void cancel(Turn<ExperimentState> turn) {
        close(turn, new Settlement(new double[0], turn.now(), false))
                .cancel(choice.arm(), id.round(), requireNonNullElse(segmentRound, 0L));
    }

    public boolean isOverdue(Turn<ExperimentState> turn) {
        LossTimeout timeout = turn.state().experiment().settings().timeout();
        return timeout != null && turn.now().isAfter(timeout.deadline(decidedAt, turn.resumedAt()));
    }

    private Audience close(Turn<ExperimentState> turn, Settlement with) {
        turn.rows(DecisionTable.EARLIER)
                .put(id.round(), new DecisionRow(id, choice, subject, segment, segmentRound, decidedAt, with));
        return turn.state().segments().ofDecision(segmentRound == null ? null : segment, id.round());
    }
}
