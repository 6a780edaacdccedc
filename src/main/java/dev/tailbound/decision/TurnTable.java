package dev.tailbound.decision;

import dev.tailbound.platform.database.BulkWrite;
import java.util.List;

/** A table that turns read and write in bulk. */
interface TurnTable {
    /** Fetches what the turns' commands asked for. */
    default void fetch(List<Turn> turns) {}

    void write(List<Turn> turns, BulkWrite write);
}
