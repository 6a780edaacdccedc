package dev.tailbound.decision;

import dev.tailbound.commit.Table;
import dev.tailbound.commit.Turn;
import dev.tailbound.experiment.Catalogue;
import dev.tailbound.idempotency.IdempotencyKey;
import dev.tailbound.log.DecisionTable;
import dev.tailbound.platform.database.BulkWrite;
import dev.tailbound.platform.database.Transactions;
import dev.tailbound.platform.http.Field;
import dev.tailbound.platform.http.Json;
import dev.tailbound.platform.http.JsonParsing;
import dev.tailbound.platform.text.Sha256;
import dev.tailbound.state.ExperimentState;
import dev.tailbound.state.StateStore;
import java.io.ByteArrayInputStream;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.boot.ApplicationArguments;
import org.springframework.boot.ApplicationRunner;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.stereotype.Component;

/**
 * Loads the code that decisions and losses need before the replica is ready, so that its first callers do not
 * wait for that. It plays an imaginary experiment beside the rest of the start, and only ever reads the database.
 */
@Component
@ConditionalOnProperty(name = "tailbound.warm-up", matchIfMissing = true)
class Rehearsal implements InitializingBean, ApplicationRunner {
    private static final Logger LOG = LoggerFactory.getLogger(Rehearsal.class);

    /** Loading classes is what pays. More rounds only delay the start. */
    private static final int ROUNDS = 60;

    private final StateStore store;
    private final Catalogue catalogue;
    private final Transactions transactions;
    private final List<Table<ExperimentState>> tables;
    private CompletableFuture<Void> playing = CompletableFuture.allOf();

    Rehearsal(StateStore store, Catalogue catalogue, Transactions transactions, List<Table<ExperimentState>> tables) {
        this.store = store;
        this.catalogue = catalogue;
        this.transactions = transactions;
        this.tables = tables;
    }

    @Override
    public void afterPropertiesSet() {
        playing = CompletableFuture.runAsync(this::play);
    }

    @Override
    public void run(ApplicationArguments arguments) {
        try {
            catalogue.firstKeys(1).forEach(key -> transactions.read(() -> store.loadIfPresent(key)));
            playing.join();
        } catch (RuntimeException failure) {
            LOG.warn("The warm-up failed, so the first requests will be slower", failure);
        }
    }

    private void play() {
        ExperimentState state =
                store.blank(Catalogue.imaginary(parsed(Map.of("arms", List.of("a", "b", "c"), "tau", 150, "seed", 0))));
        for (int round = 1; round <= ROUNDS; round++) {
            Turn<ExperimentState> turn = Turn.imaginary(state, round);
            Field request = parsed(Map.of("count", 1));
            Decide.Decisions made = new IdempotencyKey("key")
                    .guard(Decide.read(1, request, request.get("subject")), Decide.Decisions.class, Sha256.start())
                    .apply(turn);
            turn.rows(DecisionTable.MADE)
                    .changedRows()
                    .forEach(row ->
                            turn.rows(DecisionTable.EARLIER).found(row.id().round(), row));
            Field loss = parsed(Map.of("decisionId", made.decisions().get(0).id(), "loss", 100 + 20 * Math.sin(round)));
            Json.MAPPER.writeValueAsBytes(
                    new DecisionController.LossResults(new Report(List.of(Report.Item.read(loss))).apply(turn)));
            BulkWrite unsent = new BulkWrite();
            tables.forEach(table -> table.write(List.of(turn), unsent));
            store.write(List.of(turn), unsent);
        }
    }

    private static Field parsed(Map<String, Object> body) {
        return JsonParsing.parse(
                new ByteArrayInputStream(Json.MAPPER.writeValueAsBytes(body)), parser -> JsonParsing.field(parser, ""));
    }
}
