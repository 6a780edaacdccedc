package dev.tailbound.decision;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * This replica's latest pending decisions, so that a prompt loss needs no lookup. They are filed under the copy of the
 * state that made them. Any other writer, and any failed transaction, retires that copy, so a stale row is never found.
 */
final class FreshDecisions {
    private static final int CAPACITY = 4096;

    private record Key(Object stateCopy, long round) {}

    private final Map<Key, DecisionRow> rows = new LinkedHashMap<>() {
        @Override
        protected boolean removeEldestEntry(Map.Entry<Key, DecisionRow> eldest) {
            return size() > CAPACITY;
        }
    };

    synchronized void addFrom(Turn turn) {
        for (DecisionRow row : turn.newDecisions.changedRows()) {
            rows.put(new Key(turn.state().copyIdentity, row.id().round()), row);
        }
    }

    /** Gives each row once, because whoever asks is about to settle it. */
    synchronized @Nullable DecisionRow take(Turn turn, long round) {
        return rows.remove(new Key(turn.state().copyIdentity, round));
    }
}
