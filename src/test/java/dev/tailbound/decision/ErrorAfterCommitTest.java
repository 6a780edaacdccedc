package dev.tailbound.decision;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.commit.Admission;
import dev.tailbound.commit.Interruptions;
import dev.tailbound.commit.SerialOrder;
import dev.tailbound.commit.Table;
import dev.tailbound.commit.Turn;
import dev.tailbound.log.DecisionTable;
import dev.tailbound.platform.database.BulkWrite;
import dev.tailbound.platform.database.Transactions;
import dev.tailbound.platform.http.Field;
import dev.tailbound.platform.http.JsonParsing;
import dev.tailbound.state.ExperimentState;
import dev.tailbound.state.StateStore;
import dev.tailbound.support.Api;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Trial;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.ByteArrayInputStream;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.springframework.context.ApplicationContext;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** The service's own parts, with one more table that runs out of memory at a chosen moment. */
class ErrorAfterCommitTest {
    private final ApplicationContext context = TestService.shared().context();
    private final Trial trial = TestService.shared().api().create("'arms': ['a'], 'tau': 9");
    private final AtomicBoolean isDue = new AtomicBoolean();

    private void failIfDue() {
        if (isDue.getAndSet(false)) {
            throw new OutOfMemoryError("staged by the test");
        }
    }

    private SerialOrder<ExperimentState> orderWith(Table<ExperimentState> failing) {
        return new SerialOrder<>(
                context.getBean(StateStore.class),
                List.of(failing, context.getBean(DecisionTable.class)),
                context.getBean(Transactions.class),
                context.getBean(Admission.class),
                context.getBean(Interruptions.class),
                new SimpleMeterRegistry());
    }

    private Decision decide(SerialOrder<ExperimentState> order) {
        return order.execute(trial.key(), new Decide(1, null, null, null, null, null))
                .decisions()
                .get(0);
    }

    @Test
    void aResentLossCountsOnce() {
        try (SerialOrder<ExperimentState> order = orderWith(new Table<>() {
            @Override
            public void write(List<Turn<ExperimentState>> turns, BulkWrite write) {}

            @Override
            public void committed(Turn<ExperimentState> turn) {
                if (turn.state().common().traffic().total().losses() > 0) {
                    failIfDue();
                }
            }
        })) {
            isDue.set(true);
            byte[] loss = Api.JSON.writeValueAsBytes(
                    Map.of("decisionId", decide(order).id(), "loss", 1));
            Field body = JsonParsing.parse(new ByteArrayInputStream(loss), parser -> JsonParsing.field(parser, ""));
            Report report = new Report(List.of(Report.Item.read(body)));

            assertThat(order.execute(trial.key(), report).get(0).status()).isEqualTo(LossResult.Status.RECORDED);
            assertThat(order.execute(trial.key(), report).get(0).status()).isEqualTo(LossResult.Status.DUPLICATE);
        }
        assertThat(isDue).isFalse();
        assertThat(trial.status().path("losses").asInt()).isEqualTo(1);
    }

    @Test
    void aCommandIsNotAppliedAgainWhenItsTransactionFailsToTidyUp() {
        isDue.set(true);
        try (SerialOrder<ExperimentState> order = orderWith((turns, write) ->
                TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
                    @Override
                    public void afterCommit() {
                        failIfDue();
                    }
                }))) {
            assertThat(decide(order).round()).isEqualTo(1);
        }
        assertThat(isDue).isFalse();
        assertThat(trial.status().path("decisions").asInt()).isEqualTo(1);
    }
}
