package dev.tailbound.platform.database;

import org.jspecify.annotations.Nullable;

/** What an experiment has learned is missing from the database, or cannot be read. The message is fit to show to callers. */
public final class DamagedState extends RuntimeException {
    public static final String ADVICE =
            "Restore a backup, or rebuild the experiment from its log with POST /v1/experiments/{key}/rebuilds.";

    public DamagedState(String fault, @Nullable Throwable cause) {
        super("The experiment's stored state is damaged: " + fault + ". " + ADVICE, cause);
    }
}
