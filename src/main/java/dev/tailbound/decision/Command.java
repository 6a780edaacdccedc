package dev.tailbound.decision;

/** A write that takes its place in an experiment's serial order. It may be applied again after a rollback. */
public interface Command<R> {
    /** How many decisions, losses or names it holds or returns. The queues bound their memory by this. */
    int size();

    /** Roughly how many posterior draws it takes. */
    default long work(int arms) {
        return size();
    }

    /** Names the stored rows that {@link #apply} will read, so that a whole batch fetches them at once. */
    default void prepare(Turn turn) {}

    /** Throws a {@link Problem} to refuse, and only before it has changed anything. */
    R apply(Turn turn);
}
