package dev.tailbound.commit;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;

/** Saves reading a state that no one else has written since. Only the holder of the row's lock touches an entry. */
final class StateCache<S> {
    private static final long MAX_BYTES = 64L << 20;

    private final Store<S> store;
    private final Cache<Long, Copy<S>> copies;

    private record Copy<S>(S state, Stamp stamp) {}

    StateCache(Store<S> store) {
        this.store = store;
        this.copies = Caffeine.newBuilder()
                .maximumWeight(MAX_BYTES)
                .weigher((Long id, Copy<S> copy) -> store.bytes(copy.state()))
                .executor(Runnable::run)
                .build();
    }

    S get(RowLock lock) {
        Copy<S> copy = copies.getIfPresent(lock.id());
        if (copy == null || !copy.stamp().equals(lock.stamp())) {
            copies.invalidate(lock.id());
            S state = copy != null && lock.stamp().follows(copy.stamp())
                    ? store.catchUp(copy.state(), lock.key())
                    : store.load(lock.key());
            copy = new Copy<>(state, lock.stamp());
            copies.put(lock.id(), copy);
        }
        return copy.state();
    }

    void keep(Turn<S> changed) {
        copies.put(changed.experimentId(), new Copy<>(changed.state(), changed.stamp()));
    }

    /** Commands change a state in place, so one whose transaction failed is of no more use. */
    void discard(Turn<S> failed) {
        copies.invalidate(failed.experimentId());
    }
}
