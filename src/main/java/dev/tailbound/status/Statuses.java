package dev.tailbound.status;

import dev.tailbound.bandit.assessment.Assessment;
import dev.tailbound.decision.CheckpointTable;
import dev.tailbound.decision.ExperimentState;
import dev.tailbound.decision.StateStore;
import dev.tailbound.platform.database.Transactions;
import dev.tailbound.platform.http.ExperimentKey;
import dev.tailbound.platform.http.Gate;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

@Service
class Statuses {
    private final Transactions transactions;
    private final StateStore store;
    private final CheckpointTable checkpoints;
    private final DrawsCache draws;
    /** An assessment is all computing, and that of 1,000 arms holds 16 MB. */
    private final Gate gate = new Gate(3, "status requests");

    Statuses(Transactions transactions, StateStore store, CheckpointTable checkpoints, DrawsCache draws) {
        this.draws = draws;
        this.transactions = transactions;
        this.store = store;
        this.checkpoints = checkpoints;
    }

    /** Null when the caller already knows the status, by its entity tag. */
    @Nullable
    Status status(String key, Predicate<String> isKnown) {
        return readUnless(key, isKnown, state -> () -> Status.of(state, state.assess(Assessment.DRAWS, draws)));
    }

    @Nullable
    Timeline timeline(String key, Predicate<String> isKnown) {
        return readUnless(key, isKnown, state -> {
            List<String> stored = checkpoints.before(state);
            return () -> Timeline.of(state, stored, state.assess(Assessment.DRAWS, draws));
        });
    }

    /** The reader runs in the snapshot, and what it returns runs after the connection is given back. */
    private <T> @Nullable T readUnless(
            String key, Predicate<String> isKnown, Function<ExperimentState, Supplier<T>> reader) {
        ExperimentKey.checked(key);
        return gate.pass(() -> transactions
                .read(() -> {
                    ExperimentState state = store.load(key);
                    return isKnown.test(state.experiment().entityTag(state.version()))
                            ? Optional.<Supplier<T>>empty()
                            : Optional.of(reader.apply(state));
                })
                .map(Supplier::get)
                .orElse(null));
    }
}
