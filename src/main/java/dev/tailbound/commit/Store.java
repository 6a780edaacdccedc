package dev.tailbound.commit;

import dev.tailbound.platform.database.BulkWrite;
import java.util.List;

/** All that the engine knows of the state that commands change. It is called with the experiment's row locked. */
public interface Store<S> {
    S load(String key);

    /** The same, given the state from before some commits of others. That is of no more use afterwards. */
    S catchUp(S earlier, String key);

    /** Roughly the memory that a cached copy takes. */
    int bytes(S state);

    boolean hasChanges(S state);

    /**
     * Comes after the tables, which may read what the state has gathered. It must also write each turn's {@link Turn#stamp}
     * to the experiment's row, which is then updated only once.
     */
    void write(List<Turn<S>> turns, BulkWrite write);
}
