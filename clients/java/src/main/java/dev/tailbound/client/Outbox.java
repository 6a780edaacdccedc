package dev.tailbound.client;

import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.Executor;
import tools.jackson.databind.JsonNode;

/** Sends reports in order, each until it is acknowledged. */
final class Outbox {
    static final int BATCH = 1000;
    static final long FIRST_PAUSE = 50;
    static final long LONGEST_PAUSE = 2000;

    private final Http http;
    private final Executor threads;
    private final int capacity;
    private final Deque<Item> queue = new ArrayDeque<>();
    private long dropped;
    private boolean isSending;
    private volatile boolean isStuck;
    private volatile boolean isClosed;

    /** A late item is a request for decisions whose reply never came. */
    enum Kind {
        LOSS,
        OBSERVATION,
        CANCEL,
        LATE
    }

    /** The name is a decision's id, or a late request's key. */
    record Item(Kind kind, String name, Map<String, Object> body) {
        static Item cancel(String id) {
            return new Item(Kind.CANCEL, id, Map.of());
        }
    }

    Outbox(Http http, Executor threads, int capacity) {
        this.http = http;
        this.threads = threads;
        this.capacity = capacity;
    }

    synchronized void add(Item item) {
        queue.add(item);
        if (queue.size() > capacity || isClosed) {
            queue.remove();
            dropped++;
            http.warn("reports are being dropped, because the queue is full or closed");
        }
        if (!isSending && !isClosed) {
            isSending = true;
            threads.execute(this::work);
        }
    }

    synchronized long dropped() {
        return dropped;
    }

    synchronized boolean isSending() {
        return isSending;
    }

    /** Whether its last attempt has to be repeated. */
    boolean isStuck() {
        return isStuck;
    }

    boolean isClosed() {
        return isClosed;
    }

    void close() {
        isClosed = true;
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
        for (List<Item> items = take(); !items.isEmpty(); items = take()) {
            deliver(items);
        }
    }

    private synchronized List<Item> take() {
        List<Item> items = new ArrayList<>();
        Kind kind = queue.isEmpty() ? Kind.LOSS : queue.element().kind();
        int most = kind == Kind.LOSS || kind == Kind.OBSERVATION ? BATCH : 1;
        while (items.size() < most && !queue.isEmpty() && queue.element().kind() == kind) {
            items.add(queue.remove());
        }
        isSending = !items.isEmpty();
        return items;
    }

    private void deliver(List<Item> items) {
        String key = UUID.randomUUID().toString();
        for (long wait = FIRST_PAUSE; !isClosed; wait = pause(wait)) {
            try {
                send(items, key);
                isStuck = false;
                return;
            } catch (TailboundException e) {
                http.warn(String.valueOf(e.getMessage()));
                isStuck = !e.isRefusal();
                if ((e.status() == 400 || e.status() == 413) && items.size() > 1) {
                    // One bad item must not take the others with it.
                    deliver(items.subList(0, items.size() / 2));
                    deliver(items.subList(items.size() / 2, items.size()));
                    return;
                }
                if (e.isRefusal()) {
                    break;
                }
            }
        }
        countDropped(items.size());
    }

    private synchronized void countDropped(int reports) {
        dropped += reports;
    }

    private void send(List<Item> items, String key) {
        Item first = items.get(0);
        List<Map<String, Object>> bodies = items.stream().map(Item::body).toList();
        switch (first.kind()) {
            case OBSERVATION -> http.send("POST", "/observations", "imported", Map.of("observations", bodies), key);
            case CANCEL ->
                http.send(
                        "DELETE",
                        "/decisions/" + URLEncoder.encode(first.name(), StandardCharsets.UTF_8),
                        "",
                        null,
                        null);
            case LATE ->
                http.decisions(first.body(), first.name()).forEach(made -> deliver(List.of(Item.cancel(made.id()))));
            case LOSS ->
                http.send("POST", "/losses/batch", "results", Map.of("losses", bodies), null)
                        .forEach(this::note);
        }
    }

    private void note(JsonNode result) {
        String status = result.path("status").asString("");
        if (!status.equals("recorded") && !status.equals("duplicate")) {
            http.warn("a report was not taken: " + result.path("detail").asString(""));
            countDropped(1);
        }
        if (status.equals("invalid")) {
            deliver(List.of(Item.cancel(result.path("decisionId").asString(""))));
        }
    }
}
