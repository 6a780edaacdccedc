package dev.tailbound.platform.database;

/** Background work that is simply done later when the database is away. */
public final class Chores {
    private Chores() {}

    public static void unlessUnavailable(Runnable chore) {
        try {
            chore.run();
        } catch (RuntimeException e) {
            if (!Outages.isOutage(e)) {
                throw e;
            }
            Outages.report(e);
        }
    }
}
