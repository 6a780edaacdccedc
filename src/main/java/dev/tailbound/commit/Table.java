package dev.tailbound.commit;

import dev.tailbound.platform.database.BulkWrite;
import java.util.List;

/** A table that turns read and write in bulk, through their {@link Slice}s. Each bean of this type takes part. */
public interface Table<S> {
    /** Fetches what the turns' commands asked for. */
    default void fetch(List<Turn<S>> turns) {}

    /** Writes the rows that have changed so far, while later commands are applied. It pays for a table that gets many. */
    default void writeAhead(List<Turn<S>> turns, BulkWrite write) {}

    void write(List<Turn<S>> turns, BulkWrite write);

    /** For counters and log lines, which must not tell of what was rolled back. */
    default void committed(Turn<S> turn) {}

    /** Removes a deleted experiment's rows, if no foreign key does. */
    default void purge(long experimentId) {}
}
