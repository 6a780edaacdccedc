package dev.tailbound.decision;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import org.springframework.stereotype.Component;

/** Saves reading a state that no one else has written since. Only the holder of the row's lock touches an entry. */
@Component
class StateCache {
    private static final long MAX_BYTES = 48L << 20;
    private static final int BYTES_PER_ARM = 1500;

    private final StateStore store;
    private final Cache<Long, ExperimentState> states = Caffeine.newBuilder()
            .maximumWeight(MAX_BYTES)
            .weigher((Long id, ExperimentState state) ->
                    BYTES_PER_ARM * (state.knowledge().arms() + 2))
            .executor(Runnable::run)
            .build();

    StateCache(StateStore store) {
        this.store = store;
    }

    ExperimentState get(RowLock lock) {
        ExperimentState state = states.getIfPresent(lock.id());
        // After a restore or a failover the same version can come round again, but not with the same receipts.
        if (state == null || state.version != lock.version() || !state.receipts.equals(lock.receipts())) {
            state = store.load(lock.key());
            states.put(lock.id(), state);
        }
        return state;
    }

    /** Commands change a state in place, so one whose transaction failed is of no more use. */
    void discard(ExperimentState state) {
        states.invalidate(state.experiment().id());
    }
}
