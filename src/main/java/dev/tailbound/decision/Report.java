package dev.tailbound.decision;

import dev.tailbound.bandit.traffic.Outcome;
import dev.tailbound.commit.Command;
import dev.tailbound.commit.Turn;
import dev.tailbound.decision.LossResult.Status;
import dev.tailbound.experiment.Experiment;
import dev.tailbound.experiment.Reported;
import dev.tailbound.log.DecisionId;
import dev.tailbound.log.DecisionRow;
import dev.tailbound.log.DecisionTable;
import dev.tailbound.platform.http.Field;
import dev.tailbound.platform.http.Problem;
import dev.tailbound.platform.text.UserText;
import dev.tailbound.state.ExperimentState;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Records losses. Each succeeds or fails alone. */
record Report(List<Item> items) implements Command<ExperimentState, List<LossResult>> {
    private static final int MAX_ID_LENGTH = 128;
    private static final String[] FIELDS =
            Stream.concat(Stream.of("decisionId"), Reported.FIELDS.stream()).toArray(String[]::new);

    /** A loss as it was sent; {@code fault} is set when it could not be read. */
    record Item(
            @Nullable String decisionId,
            @Nullable DecisionId id,
            @Nullable Reported reported,
            @Nullable String fault) {
        static Item read(Field field) {
            String decisionId = field.object(FIELDS).get("decisionId").text(MAX_ID_LENGTH);
            return new Item(decisionId, DecisionId.parse(decisionId), Reported.read(field, ""), null);
        }

        static Item readOrFault(Field field) {
            try {
                return read(field);
            } catch (Problem invalid) {
                return new Item(field.get("decisionId").shortTextOrNull(MAX_ID_LENGTH), null, null, invalid.detail());
            }
        }

        LossResult result(Status status, @Nullable String detail) {
            return new LossResult(decisionId, status, detail, null);
        }
    }

    @Override
    public int size() {
        return items.size();
    }

    @Override
    public long work(ExperimentState state) {
        return state.workOfCalls(size());
    }

    @Override
    public void prepare(Turn<ExperimentState> turn) {
        for (Item item : items) {
            if (item.id() != null) {
                turn.rows(DecisionTable.EARLIER).want(item.id().round());
            }
        }
    }

    @Override
    public List<LossResult> apply(Turn<ExperimentState> turn) {
        return items.stream().map(item -> record(turn, item)).toList();
    }

    private static LossResult record(Turn<ExperimentState> turn, Item item) {
        Reported reported = item.reported();
        if (reported == null) {
            return item.result(Status.INVALID, item.fault());
        }
        DecisionRow found = item.id() == null
                ? null
                : turn.rows(DecisionTable.EARLIER).get(item.id().round());
        DecisionRow decision = found != null && found.id().equals(item.id()) ? found : null;
        Experiment experiment = turn.state().experiment();
        Outcome outcome;
        try {
            outcome = reported.outcome(
                    experiment,
                    decision == null ? null : decision.segment(),
                    turn.state().learners().hasFailures());
        } catch (Problem refused) {
            return new LossResult(item.decisionId(), Status.INVALID, refused.detail(), refused.pointer());
        }
        if (decision == null) {
            return item.result(Status.UNKNOWN, DecisionId.notFound().detail());
        }
        if (decision.isCancelled()) {
            return decision.wasAbandoned() && reported.abandoned()
                    ? item.result(Status.DUPLICATE, null)
                    : item.result(
                            Status.EXPIRED,
                            "The decision was cancelled. If the call was made after all, send its loss to /observations.");
        }
        if (decision.hasTimedOut(turn)) {
            return item.result(
                    Status.EXPIRED,
                    "The decision's lossTimeout has passed, so it counts as timeoutLoss. Do not send this loss again.");
        }
        Outcome earlier = decision.outcome();
        if (earlier == null) {
            decision.settle(turn, outcome);
            return item.result(Status.RECORDED, null);
        }
        if (reported.isRepeatOf(earlier, experiment.aim())) {
            return item.result(Status.DUPLICATE, null);
        }
        String difference = earlier.ending() == outcome.ending() ? " with other metrics" : " with another outcome";
        String stored = UserText.number(earlier.loss()) + (earlier.loss() == outcome.loss() ? difference : "");
        return item.result(
                Status.CONFLICT,
                "The decision already has the loss " + stored + ", which stands. Report each decision once.");
    }
}
