package dev.tailbound.decision;

import dev.tailbound.commit.SerialOrder;
import dev.tailbound.platform.database.Chores;
import dev.tailbound.platform.database.Transactions;
import dev.tailbound.platform.http.Problem;
import dev.tailbound.state.ExperimentState;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/** Every replica sweeps. The serial order makes sure that a timeout, like any loss, counts once. */
@Component
record TimeoutSweeper(Transactions transactions, JdbcTemplate jdbc, SerialOrder<ExperimentState> order) {
    private static final Logger LOG = LoggerFactory.getLogger(TimeoutSweeper.class);
    private static final String DUE = """
            SELECT key FROM experiment e
            WHERE loss_timeout_ms IS NOT NULL AND expired_through < rounds
              AND coalesce((SELECT decided_at FROM decision WHERE experiment_id = e.id AND round = e.expired_through + 1),
                           'epoch') < now() - loss_timeout_ms * interval '1 millisecond'""";

    @Scheduled(fixedDelayString = "${tailbound.timeout-interval:500ms}")
    void sweep() {
        Chores.unlessUnavailable(() -> {
            boolean more = true;
            while (more && !Thread.currentThread().isInterrupted()) {
                // One step for each experiment in turn, so that a long backlog delays no other.
                more = false;
                for (String key : transactions.read(() -> jdbc.queryForList(DUE, String.class))) {
                    more |= step(key);
                }
            }
        });
    }

    private boolean step(String key) {
        try {
            return order.execute(key, new Expire());
        } catch (Problem deletedOrBusy) {
            return false;
        } catch (IllegalStateException fault) {
            LOG.error("The timeouts of experiment {} could not be applied", key, fault);
            return false;
        }
    }
}
