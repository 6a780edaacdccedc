package dev.tailbound.client;

import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** Fetches one experiment's decisions. Like requests that wait together go as one, and after a few misses none goes. */
final class Decider {
    private static final int MISSES = 3;
    private static final int MOST_FALLBACKS = 20_000;
    private static final int MOST_THREADS = 16;

    private final Http http;
    private final Outbox outbox;
    private final Executor threads;
    private final Duration deadline;
    private final Map<Request, List<CompletableFuture<Optional<Decision>>>> waiting = new LinkedHashMap<>();
    private final Set<Request> underWay = ConcurrentHashMap.newKeySet();
    private final AtomicInteger misses = new AtomicInteger();
    private final AtomicBoolean isLooking = new AtomicBoolean();
    private int workers;
    private volatile boolean isClosed;

    private record Batch(Request request, List<CompletableFuture<Optional<Decision>>> waiters) {}

    Decider(Http http, Outbox outbox, Executor threads, Duration deadline) {
        this.http = http;
        this.outbox = outbox;
        this.threads = threads;
        this.deadline = deadline;
    }

    synchronized boolean isBusy() {
        return workers > 0;
    }

    /** False while the service is taken to be away. */
    boolean isAsking() {
        return misses.get() < MISSES && !isClosed;
    }

    void close() {
        isClosed = true;
    }

    /** It is empty if no decision comes in time, and never fails. */
    CompletableFuture<Optional<Decision>> ask(Request request, long waitNanos) {
        CompletableFuture<Optional<Decision>> waiter = new CompletableFuture<>();
        synchronized (this) {
            waiting.computeIfAbsent(request, absent -> new ArrayList<>()).add(waiter);
            if (!underWay.contains(request) && workers < Math.min(MOST_THREADS, underWay.size() + waiting.size())) {
                workers++;
                threads.execute(this::work);
            }
        }
        return waiter.orTimeout(waitNanos, TimeUnit.NANOSECONDS).exceptionally(late -> {
            miss("no decision came within the deadline, so arms are chosen locally meanwhile");
            return Optional.empty();
        });
    }

    private void work() {
        for (Batch batch = take(); batch != null; batch = take()) {
            if (!batch.waiters().isEmpty()) {
                fetch(batch);
            }
            underWay.remove(batch.request());
        }
    }

    private synchronized @Nullable Batch take() {
        Request request = waiting.keySet().stream()
                .filter(each -> !underWay.contains(each))
                .findFirst()
                .orElse(null);
        if (request == null) {
            workers--;
            return null;
        }
        List<CompletableFuture<Optional<Decision>>> waiters = Objects.requireNonNull(waiting.remove(request));
        waiters.removeIf(CompletableFuture::isDone);
        int most =
                Math.min(waiters.size(), Math.min(SendQueue.BATCH, MOST_FALLBACKS / Math.max(1, request.fallbacks())));
        if (most < waiters.size()) {
            waiting.put(request, new ArrayList<>(waiters.subList(most, waiters.size())));
        }
        underWay.add(request);
        return new Batch(request, waiters.subList(0, most));
    }

    private void fetch(Batch batch) {
        Map<String, Object> request = batch.request().body(batch.waiters().size());
        String key = UUID.randomUUID().toString();
        try {
            List<Decision> made = http.decisions(request, key);
            for (int i = 0; i < batch.waiters().size(); i++) {
                Decision decision = i < made.size() ? made.get(i) : Decision.NO_ARM;
                if (batch.waiters().get(i).complete(Optional.of(decision))) {
                    misses.set(0);
                } else {
                    outbox.cancel(decision.id());
                }
            }
        } catch (TailboundException e) {
            if (e.mayHaveWorked()) {
                outbox.cancelUnanswered(request, key);
            }
            // A request that is wrong in itself says nothing of the others.
            if (e.status() == 400 || e.status() == 409) {
                http.warn(e.getMessage());
            } else {
                miss(String.valueOf(e.getMessage()));
            }
            batch.waiters().forEach(waiter -> waiter.complete(Optional.empty()));
        }
    }

    /** Logging can be slow, and a caller may be waiting for this thread. */
    private void miss(String cause) {
        threads.execute(() -> http.warn(cause));
        if (misses.incrementAndGet() >= MISSES && isLooking.compareAndSet(false, true)) {
            threads.execute(this::lookForReturn);
        }
    }

    /** After a return, one miss is enough to give up on the service again. */
    private void lookForReturn() {
        long wait = SendQueue.FIRST_PAUSE;
        do {
            wait = SendQueue.pause(wait);
        } while (misses.get() >= MISSES && !isClosed && (isBusy() || outbox.reports.isStuck() || !answersInTime()));
        isLooking.set(false);
        misses.accumulateAndGet(MISSES - 1, Math::min);
    }

    private boolean answersInTime() {
        long start = System.nanoTime();
        try {
            http.send("GET", "", "arms", null, null);
            return System.nanoTime() - start <= deadline.toNanos();
        } catch (TailboundException away) {
            return false;
        }
    }
}
