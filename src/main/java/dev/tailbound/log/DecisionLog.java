package dev.tailbound.log;

import dev.tailbound.experiment.Catalogue;
import dev.tailbound.experiment.Experiment;
import dev.tailbound.platform.database.Transactions;
import dev.tailbound.platform.http.ExperimentKey;
import java.util.List;
import org.springframework.stereotype.Service;

/** Reads past decisions. Rounds commit in order, so paging by round skips nothing, whatever is being written. */
@Service
public class DecisionLog {
    private final Transactions transactions;
    private final Catalogue catalogue;
    private final DecisionTable table;

    /** {@code latestRound} is the experiment's last round when the page was read. */
    public record Page(long experimentId, long latestRound, List<String> metrics, List<LoggedDecision> decisions) {}

    DecisionLog(Transactions transactions, Catalogue catalogue, DecisionTable table) {
        this.transactions = transactions;
        this.catalogue = catalogue;
        this.table = table;
    }

    public Page after(String key, long round, int limit) {
        ExperimentKey.checked(key);
        return transactions.read(() -> {
            Experiment experiment = catalogue.getInTransaction(key);
            List<LoggedDecision> decisions = table.after(experiment.id(), round, limit).stream()
                    .map(row -> LoggedDecision.of(row, experiment))
                    .toList();
            return new Page(
                    experiment.id(),
                    catalogue.roundsInTransaction(experiment),
                    experiment.aim().metrics(),
                    decisions);
        });
    }

    public LoggedDecision get(String key, String id) {
        DecisionId wanted = DecisionId.parse(id);
        return after(key, wanted == null ? Long.MAX_VALUE : wanted.round() - 1, 1).decisions().stream()
                .filter(decision -> decision.id().equalsIgnoreCase(id))
                .findFirst()
                .orElseThrow(DecisionId::notFound);
    }
}
