package dev.tailbound.commit;

import dev.tailbound.platform.http.Problem;

/**
 * A write that takes its place in an experiment's serial order. It may be applied again after a rollback.
 *
 * @param <S> the state that it changes
 * @param <R> its reply
 */
public interface Command<S, R> {
    /** How many items it holds or returns. The queues bound their memory by this. */
    int size();

    /** Roughly how long it takes, in units of a third of a microsecond. */
    default long work(S state) {
        return size();
    }

    /** Names the stored rows that {@link #apply} will read, so that a whole batch fetches them at once. */
    default void prepare(Turn<S> turn) {}

    /** Throws a {@link Problem} to refuse, and only before it has changed anything. */
    R apply(Turn<S> turn);
}
