package dev.tailbound.client;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Logs each of one experiment's troubles once. */
final class Warnings {
    private static final System.Logger LOG = System.getLogger("tailbound");
    private static final int MOST_WARNINGS = 100;

    private final String key;
    private final Set<String> logged = ConcurrentHashMap.newKeySet();

    Warnings(String key) {
        this.key = key;
    }

    void warn(String message) {
        if (logged.size() < MOST_WARNINGS && logged.add(message)) {
            LOG.log(System.Logger.Level.WARNING, "Tailbound, experiment \"" + key + "\": " + message);
        }
    }
}
