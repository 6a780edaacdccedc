package dev.tailbound.simulation;

import static java.util.Objects.requireNonNull;

import dev.tailbound.commit.Admission;
import dev.tailbound.platform.database.Chores;
import dev.tailbound.platform.database.Transactions;
import dev.tailbound.platform.http.Json;
import java.time.Duration;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.SmartLifecycle;
import org.springframework.stereotype.Component;

/**
 * Runs one simulation at a time on this replica. A job whose replica dies is started again by another, and gives the same
 * result because it is seeded.
 */
@Component
class Worker implements SmartLifecycle {
    /** A stored backtest is the only field of an object, which tells it from a scenario. */
    static final String BACKTEST = "backtest";

    private static final Logger LOG = LoggerFactory.getLogger(Worker.class);
    private static final int LEASE_SECONDS = 10;
    private static final int MAX_ATTEMPTS = 3;
    private static final long POLL_NANOS = Duration.ofSeconds(1).toNanos();
    private static final long RENEWAL_NANOS = Duration.ofMillis(300).toNanos();
    /** After about 2 ms of work, which leaves live traffic most of even the one core that this thread uses. */
    private static final long GIVE_WAY_NANOS = Duration.ofMillis(4).toNanos();

    private final SimulationRows rows;
    private final Transactions transactions;
    private final Admission liveTraffic;
    private volatile @Nullable Thread thread;

    Worker(SimulationRows rows, Transactions transactions, Admission liveTraffic) {
        this.rows = rows;
        this.transactions = transactions;
        this.liveTraffic = liveTraffic;
    }

    void wake() {
        LockSupport.unpark(thread);
    }

    private void work() {
        while (isRunning()) {
            AtomicBoolean found = new AtomicBoolean();
            try {
                Chores.unlessUnavailable(() -> found.set(runNext()));
            } catch (RuntimeException e) {
                LOG.error("Looking for a simulation failed", e);
            }
            if (!found.get()) {
                LockSupport.parkNanos(POLL_NANOS);
            }
        }
    }

    private boolean runNext() {
        UUID token = UUID.randomUUID();
        Optional<UUID> claimed = transactions.write(() -> {
            rows.giveUpAfter(MAX_ATTEMPTS);
            return rows.claim(token, LEASE_SECONDS);
        });
        claimed.ifPresent(id -> new Lease(id, token).run());
        return claimed.isPresent();
    }

    private final class Lease {
        private final UUID id;
        private final UUID token;
        private long renewedAt = System.nanoTime();

        Lease(UUID id, UUID token) {
            this.id = id;
            this.token = token;
        }

        void run() {
            // It may have been deleted since it was claimed.
            transactions.read(() -> rows.findScenario(id)).ifPresent(this::simulate);
        }

        private void simulate(String stored) {
            String outcome;
            try {
                outcome = Json.MAPPER.writeValueAsString(
                        stored.startsWith("{\"" + BACKTEST + "\"")
                                ? new Backtester(
                                                Json.MAPPER
                                                        .readerFor(Backtest.class)
                                                        .at("/" + BACKTEST)
                                                        .readValue(stored),
                                                this::report)
                                        .run()
                                : new Simulator(Json.MAPPER.readValue(stored, Scenario.class), this::report).run());
            } catch (CancellationException e) {
                release("queued", 0, null, null);
                return;
            } catch (RuntimeException | OutOfMemoryError e) {
                LOG.error("Simulation {} failed", id, e);
                release("failed", 0, null, "The simulation failed; the service's log has the cause.");
                return;
            }
            release("done", 1, outcome, null);
        }

        private void report(double progress) {
            if (!isRunning()) {
                throw new CancellationException("shutting down");
            }
            if (liveTraffic.isBusy()) {
                LockSupport.parkNanos(GIVE_WAY_NANOS);
            }
            if (System.nanoTime() - renewedAt > RENEWAL_NANOS) {
                Chores.unlessUnavailable(() -> {
                    if (transactions.write(() -> rows.renew(id, token, progress, LEASE_SECONDS)) == 0) {
                        throw new CancellationException("deleted, or taken over");
                    }
                });
                renewedAt = System.nanoTime();
            }
        }

        private void release(String state, double progress, @Nullable String outcome, @Nullable String error) {
            transactions.write(() -> rows.release(id, token, state, progress, outcome, error));
        }
    }

    @Override
    public void start() {
        Thread started = new Thread(this::work, "simulation");
        started.setDaemon(true);
        thread = started;
        started.start();
    }

    /** Hands a running job back, so that another replica need not wait for the lease to lapse. */
    @Override
    public void stop() {
        Thread stopping = requireNonNull(thread);
        thread = null;
        LockSupport.unpark(stopping);
        try {
            stopping.join(Duration.ofSeconds(5).toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public boolean isRunning() {
        return thread != null;
    }
}
