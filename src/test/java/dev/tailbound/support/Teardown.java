package dev.tailbound.support;

import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;

/** Owns what outlives a test. When the JVM exits it closes the newest first, so services go before their database. */
public final class Teardown {
    private static final Deque<AutoCloseable> OWNED = new ConcurrentLinkedDeque<>();

    static {
        Runtime.getRuntime().addShutdownHook(new Thread(Teardown::closeAll, "teardown"));
    }

    private Teardown() {}

    public static <T extends AutoCloseable> T own(T resource) {
        OWNED.push(resource);
        return resource;
    }

    private static void closeAll() {
        for (AutoCloseable resource : OWNED) {
            try {
                resource.close();
            } catch (Exception e) {
                System.err.println("A test resource was left behind: " + e);
            }
        }
    }
}
