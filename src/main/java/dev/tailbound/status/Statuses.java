package dev.tailbound.status;

import static java.util.Objects.requireNonNull;

import dev.tailbound.bandit.Assessment;
import dev.tailbound.decision.DrawsCache;
import dev.tailbound.decision.ExperimentState;
import dev.tailbound.decision.StateStore;
import dev.tailbound.experiment.ExperimentKey;
import dev.tailbound.platform.database.Transactions;
import dev.tailbound.platform.http.Gate;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

@Service
public class Statuses {
    private final Transactions transactions;
    private final StateStore store;
    private final DrawsCache draws;
    /** An assessment is all computing, and that of 1,000 arms holds 16 MB. */
    private final Gate gate = new Gate(3, "status requests");

    Statuses(Transactions transactions, StateStore store, DrawsCache draws) {
        this.transactions = transactions;
        this.store = store;
        this.draws = draws;
    }

    public Status get(String key) {
        return requireNonNull(getUnless(key, tag -> false));
    }

    /** Null when the caller already knows the status, by its entity tag. */
    @Nullable
    Status getUnless(String key, Predicate<String> isKnown) {
        ExperimentKey.checked(key);
        return gate.pass(() -> {
            ExperimentState state = transactions.read(() -> store.load(key));
            return isKnown.test(state.experiment().entityTag(state.version()))
                    ? null
                    : Status.of(state, state.assess(Assessment.DRAWS, draws));
        });
    }
}
