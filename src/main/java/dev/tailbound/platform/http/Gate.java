package dev.tailbound.platform.http;

import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Lets a few callers at a time into work that is heavy on memory or processor, and refuses those who wait too long. */
public final class Gate {
    private static final Duration PATIENCE = Duration.ofSeconds(2);
    /** Each waiter holds a request thread and whatever it has read so far. */
    private static final int MAX_WAITING = 100;

    private final Semaphore places;
    private final String callers;

    public Gate(int places, String callers) {
        this.places = new Semaphore(places, true);
        this.callers = callers;
    }

    public <T extends @Nullable Object> T pass(Supplier<T> work) {
        if (places.getQueueLength() >= MAX_WAITING || !enter()) {
            throw ProblemType.OVERLOADED.because("Too many " + callers + " are under way. Nothing changed; try again.");
        }
        try {
            return work.get();
        } finally {
            places.release();
        }
    }

    private boolean enter() {
        try {
            return places.tryAcquire(PATIENCE.toMillis(), TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        }
    }
}
