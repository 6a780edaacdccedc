package dev.tailbound.decision;

import dev.tailbound.bandit.traffic.Outcome;
import dev.tailbound.commit.Command;
import dev.tailbound.commit.Turn;
import dev.tailbound.decision.LossResult.Status;
import dev.tailbound.experiment.Aim;
import dev.tailbound.experiment.Settings;
import dev.tailbound.log.DecisionId;
import dev.tailbound.log.DecisionRow;
import dev.tailbound.log.DecisionTable;
import dev.tailbound.platform.http.Field;
import dev.tailbound.platform.http.Problem;
import dev.tailbound.platform.text.UserText;
import dev.tailbound.state.ExperimentState;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Records losses. Each succeeds or fails alone. */
record Report(List<Item> items) implements Command<ExperimentState, List<LossResult>> {
    private static final int MAX_ID_LENGTH = 128;

    /** A loss as it was sent; {@code fault} is set when it could not be read. */
    record Item(
            @Nullable String decisionId,
            @Nullable DecisionId id,
            double loss,
            Map<String, Double> metrics,
            @Nullable String fault) {
        static Item read(Field field) {
            String decisionId = field.object("decisionId", "loss", "metrics")
                    .get("decisionId")
                    .text(MAX_ID_LENGTH);
            return new Item(
                    decisionId,
                    DecisionId.parse(decisionId),
                    field.get("loss").loss(),
                    Aim.readValues(field.get("metrics")),
                    null);
        }

        static Item readOrFault(Field field) {
            try {
                return read(field);
            } catch (Problem invalid) {
                return new Item(
                        field.get("decisionId").shortTextOrNull(MAX_ID_LENGTH), null, 0, Map.of(), invalid.detail());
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
        Settings settings = turn.state().experiment().settings();
        if (item.fault() != null) {
            return item.result(Status.INVALID, item.fault());
        }
        if (!settings.lossRange().contains(item.loss())) {
            return item.result(
                    Status.INVALID, "The loss " + settings.lossRange().complaint(item.loss()) + ".");
        }
        double[] values;
        try {
            values = settings.criteria().aim().values(item.loss(), item.metrics(), "/metrics");
        } catch (Problem unknownMetric) {
            return new LossResult(item.decisionId(), Status.INVALID, unknownMetric.detail(), unknownMetric.pointer());
        }
        DecisionRow decision = item.id() == null
                ? null
                : turn.rows(DecisionTable.EARLIER).get(item.id().round());
        if (decision == null || !decision.id().equals(item.id())) {
            return item.result(Status.UNKNOWN, DecisionId.notFound().detail());
        }
        if (decision.isCancelled()) {
            return item.result(
                    Status.EXPIRED,
                    "The decision was cancelled. If the call was made after all, send its loss to /observations.");
        }
        if (decision.hasTimedOut(turn)) {
            return item.result(
                    Status.EXPIRED,
                    "The decision's lossTimeout has passed, so it counts as timeoutLoss. Do not send this loss again.");
        }
        Double earlier = decision.loss();
        if (earlier == null) {
            decision.settle(turn, Outcome.reported(values));
            return item.result(Status.RECORDED, null);
        }
        return Arrays.equals(decision.values(), values)
                ? item.result(Status.DUPLICATE, null)
                : item.result(
                        Status.CONFLICT,
                        "The decision already has the loss " + UserText.number(earlier)
                                + (earlier.doubleValue() == item.loss() ? " with other metrics" : "")
                                + ", which stands. Report each decision once.");
    }
}
