package dev.tailbound.commit;

import com.github.benmanes.caffeine.cache.Caffeine;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The threads that serve the lanes. Shared ones take every ready lane into one transaction and never wait for a lock.
 * A lane that is locked elsewhere, slow or suspect goes to a thread of its own, where it can hold up no other. There is
 * no timer: the next batch is whatever gathered during the last.
 */
final class Committers<S> implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Committers.class);
    private static final int SHARED_THREADS = 2;
    private static final int SOLO_THREADS = 6;
    private static final int LANES_PER_TRANSACTION = 64;

    private final GroupCommit<S> groupCommit;
    /** A lane is here exactly while it is in one of the two queues or in a thread's hands. */
    private final Map<String, Lane<S>> lanes = new HashMap<>();

    private final BlockingQueue<Lane<S>> shared = new LinkedBlockingQueue<>();
    private final BlockingQueue<Lane<S>> solo = new LinkedBlockingQueue<>();
    /** Those that were lately passed over. With another replica at work, they would be again, and waste a transaction. */
    private final Map<String, Boolean> contended = Caffeine.newBuilder()
            .expireAfterWrite(Duration.ofMillis(100))
            .executor(Runnable::run)
            .<String, Boolean>build()
            .asMap();

    private final List<Thread> threads = new ArrayList<>();

    Committers(GroupCommit<S> groupCommit) {
        this.groupCommit = groupCommit;
        for (int i = 0; i < SHARED_THREADS + SOLO_THREADS; i++) {
            boolean alone = i >= SHARED_THREADS;
            Thread thread = new Thread(() -> serve(alone), (alone ? "commit-solo-" : "commit-shared-") + i);
            thread.setDaemon(true);
            threads.add(thread);
        }
        threads.forEach(Thread::start);
    }

    synchronized Lane<S> submit(String key, Ticket<S, ?> ticket) {
        Lane<S> lane = lanes.get(key);
        if (lane != null) {
            lane.add(ticket);
            return lane;
        }
        lane = new Lane<>(key);
        lane.add(ticket);
        lanes.put(key, lane);
        enqueue(lane);
        return lane;
    }

    private void serve(boolean alone) {
        BlockingQueue<Lane<S>> queue = alone ? solo : shared;
        try {
            while (!Thread.currentThread().isInterrupted()) {
                List<Lane<S>> taken = new ArrayList<>(List.of(queue.take()));
                queue.drainTo(taken, alone ? 0 : LANES_PER_TRANSACTION - 1);
                Set<Lane<S>> passedOver = Set.of();
                try {
                    passedOver = groupCommit.run(taken, alone);
                } catch (RuntimeException | Error e) {
                    // Without this thread, every later caller would time out.
                    LOG.error("A batch failed outside its transaction", e);
                } finally {
                    reschedule(taken, passedOver);
                }
            }
        } catch (InterruptedException stopped) {
            Thread.currentThread().interrupt();
        }
    }

    private synchronized void reschedule(List<Lane<S>> taken, Set<Lane<S>> passedOver) {
        passedOver.forEach(lane -> contended.put(lane.key, true));
        for (Lane<S> lane : taken) {
            if (lane.isEmpty()) {
                lanes.remove(lane.key);
            } else {
                enqueue(lane);
            }
        }
    }

    private void enqueue(Lane<S> lane) {
        (contended.containsKey(lane.key) ? solo : shared).add(lane);
    }

    /** The web server has drained by now, so no caller is waiting. */
    @Override
    public void close() {
        threads.forEach(Thread::interrupt);
    }
}
