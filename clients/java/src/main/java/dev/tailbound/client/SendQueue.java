package dev.tailbound.client;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.Executor;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Sends items in order, each until it is acknowledged or refused. */
final class SendQueue<T> {
    static final int BATCH = 1000;
    static final long FIRST_PAUSE = 50;
    private static final long LONGEST_PAUSE = 2000;

    /** A request is given up after so many errors in a row, if other requests got through after each of them. */
    private static final int STRIKES = 3;

    /** A 500 often passes, so its request is repeated with pauses, for about half a minute. */
    private static final int STRIKES_FOR_A_500 = 20;

    private final Http http;
    private final Executor threads;
    private final int capacity;
    private final Deque<Item<T>> items = new ArrayDeque<>();
    private int sending;
    private long dropped;
    private long refused;
    private boolean isWorking;
    private volatile boolean isStuck;
    private volatile boolean isClosed;

    /** Neighbours with the same {@code send} go together. One with its own idempotency {@code key} goes alone. */
    record Item<T>(
            BiConsumer<List<T>, String> send,
            T body,
            @Nullable String key) {
        boolean goesWith(Item<T> other) {
            return send.equals(other.send) && key == null && other.key == null;
        }
    }

    SendQueue(Http http, Executor threads, int capacity) {
        this.http = http;
        this.threads = threads;
        this.capacity = capacity;
    }

    synchronized void add(Item<T> item) {
        items.add(item);
        if (items.size() > capacity || isClosed) {
            items.remove();
            dropped++;
            http.warn("reports are being dropped, because the queue is full or closed");
        }
        if (!isWorking && !isClosed) {
            isWorking = true;
            threads.execute(this::work);
        }
    }

    /** It knows nothing of local choices, and leaves the service's state to others. */
    synchronized Stats stats() {
        return new Stats(true, 0, (long) items.size() + sending, dropped, refused);
    }

    synchronized void countRefused(int count) {
        refused += count;
    }

    /** Whether its last attempt has to be repeated. */
    boolean isStuck() {
        return isStuck;
    }

    synchronized void close() {
        isClosed = true;
        dropped += (long) items.size() + sending;
        items.clear();
        sending = 0;
    }

    /** Whether other requests get through. It tries two, since a balancer may alternate with a bad backend. */
    boolean isSingledOut(TailboundException error) {
        try {
            if (error.mayBeAboutTheRequest()) {
                http.sendEmptyReport();
                http.sendEmptyReport();
            }
            return error.mayBeAboutTheRequest();
        } catch (TailboundException alsoRefused) {
            return false;
        }
    }

    /** Returns the next, longer pause. */
    static long pause(long millis) {
        try {
            Thread.sleep(millis);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        return Math.min(LONGEST_PAUSE, 2 * millis);
    }

    private void work() {
        for (List<Item<T>> batch = take(); !batch.isEmpty(); batch = take()) {
            deliver(batch);
        }
    }

    private synchronized List<Item<T>> take() {
        List<Item<T>> batch = new ArrayList<>();
        while (batch.size() < BATCH
                && !items.isEmpty()
                && (batch.isEmpty() || batch.get(0).goesWith(items.element()))) {
            batch.add(items.remove());
        }
        sending = batch.size();
        isWorking = sending > 0;
        return batch;
    }

    private void deliver(List<Item<T>> batch) {
        String key = Objects.requireNonNullElseGet(
                batch.get(0).key(), () -> UUID.randomUUID().toString());
        int strikes = 0;
        for (long wait = FIRST_PAUSE; !isClosed; wait = isStuck ? pause(wait) : wait) {
            try {
                batch.get(0).send().accept(batch.stream().map(Item::body).toList(), key);
                isStuck = false;
                return;
            } catch (TailboundException e) {
                http.warn(e.getMessage());
                strikes = !e.isRefusal() && isSingledOut(e) ? strikes + 1 : 0;
                boolean isHopeless = strikes >= (e.isServersError() ? STRIKES_FOR_A_500 : STRIKES);
                isStuck = !(e.isRefusal() || isHopeless) && (strikes == 0 || e.isServersError());
                if (batch.size() > 1 && (e.status() == 400 || e.status() == 413 || isHopeless)) {
                    // One bad item must not take the others with it.
                    deliver(batch.subList(0, batch.size() / 2));
                    deliver(batch.subList(batch.size() / 2, batch.size()));
                    return;
                }
                if (e.isRefusal() || isHopeless) {
                    countRefused(batch.size());
                    return;
                }
            }
        }
    }
}
