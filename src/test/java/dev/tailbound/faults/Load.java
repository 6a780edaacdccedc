package dev.tailbound.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.tailbound.support.Api;
import dev.tailbound.support.Reply;
import dev.tailbound.support.TestDatabase;
import dev.tailbound.support.Together;
import dev.tailbound.support.Trial;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import tools.jackson.databind.JsonNode;

/** Clients, most of them in segments, that decide on one replica and report or cancel on the next, now and then observe or reset, retry until they are answered, and keep a ledger. */
final class Load {
    private static final int CLIENTS = 32;
    private static final int PAIRS_PER_STAGE = Faults.LONG ? 3000 : 250;
    private static final Duration GIVE_UP = Duration.ofMinutes(4);

    private final Trial trial;
    private final boolean sendsKeys;
    private final Ledger ledger = new Ledger();
    private final Queue<String> surprises = new ConcurrentLinkedQueue<>();
    private final AtomicInteger refusals = new AtomicInteger();
    private final AtomicLong slowestAnswerNanos = new AtomicLong();

    private final CompletableFuture<?> clients;
    private volatile List<Api> replicas;
    private volatile boolean stopping;

    private Load(List<Api> replicas, boolean sendsKeys) {
        this.replicas = replicas;
        this.sendsKeys = sendsKeys;
        this.trial = replicas.get(0)
                .create("'arms': ['a', 'b', 'c', 'watched'], 'tau': 13, 'budgets': [{'metric': 'cost', 'tau': 99}]");
        trial.patch("{'arms': ['a', 'b', 'c']}").expect(200);
        this.clients = CompletableFuture.runAsync(
                () -> Together.run(CLIENTS, Duration.ofHours(1), this::runClient), task -> new Thread(task).start());
    }

    static Load start(Api... replicas) {
        return new Load(List.of(replicas), true);
    }

    /** Without idempotency keys, a decision that was made but not answered shows in the log as one too many. */
    static Load startWithoutKeys(Api... replicas) {
        return new Load(List.of(replicas), false);
    }

    Trial trial() {
        return trial;
    }

    void redirect(Api... others) {
        replicas = List.of(others);
    }

    void awaitProgress() {
        awaitProgress(PAIRS_PER_STAGE);
    }

    void awaitProgress(int pairs) {
        int target = ledger.losses() + pairs;
        await().pollInterval(Duration.ofMillis(10))
                .atMost(GIVE_UP)
                .until(() -> ledger.losses() >= target || clients.isDone() || !surprises.isEmpty());
        assertThat(surprises).isEmpty();
    }

    int losses() {
        return ledger.losses();
    }

    void awaitRefusal() {
        int before = refusals.get();
        await().atMost(GIVE_UP).until(() -> refusals.get() >= before + CLIENTS);
    }

    Duration slowestAnswer() {
        return Duration.ofNanos(slowestAnswerNanos.get());
    }

    void finishAndCompareWith(TestDatabase database) {
        awaitProgress();
        stopping = true;
        clients.join();
        assertThat(surprises).isEmpty();
        ledger.compareWith(database.jdbc(), trial.on(replicas.get(0)));
    }

    private int runClient(int client) {
        ToDoubleFunction<String> losses = Trial.gaussians(Faults.SEED + client, 10, 1, 10.1, 1, 9, 4);
        for (int call = client; !stopping; call++) {
            JsonNode decision = once(
                            client, call, "/decisions", client % 4 == 0 ? null : Map.of("segment", "s" + client % 5))
                    .json();
            ledger.told(decision);
            double loss = losses.applyAsDouble(Trial.arm(decision));
            if (call % 10 == 3) {
                untilAnswered(call + 1, each -> each.cancel(decision));
                ledger.cancelled(decision);
            } else {
                untilAnswered(
                        call + 1,
                        each -> each.post(
                                "/losses",
                                Map.of(
                                        "decisionId",
                                        decision.path("id"),
                                        "loss",
                                        loss,
                                        "metrics",
                                        Map.of("cost", loss / 2))));
                ledger.acknowledged(decision, loss);
            }
            if (call % 10 == 5) {
                once(
                        client,
                        call,
                        "/observations",
                        Map.of("observations", List.of(Map.of("arm", Ledger.WATCHED, "loss", loss))));
                ledger.observed(loss);
            }
            if (call % 30 == 7) {
                once(client, call, "/resets", Map.of("arms", List.of(Ledger.RESET)));
                ledger.reset();
            }
        }
        return client;
    }

    private Reply once(int client, int call, String route, Object body) {
        String key = client + "-" + call + route;
        return untilAnswered(call, each -> (sendsKeys ? each.with("Idempotency-Key", key) : each).post(route, body));
    }

    private Reply untilAnswered(int firstReplica, Function<Trial, Reply> call) {
        long deadline = System.nanoTime() + GIVE_UP.toNanos();
        for (int replica = firstReplica; System.nanoTime() - deadline < 0; replica++) {
            List<Api> all = replicas;
            long start = System.nanoTime();
            try {
                Reply reply = call.apply(trial.on(all.get(replica % all.size()).unchecked()));
                slowestAnswerNanos.accumulateAndGet(System.nanoTime() - start, Math::max);
                if (reply.status() < 300) {
                    return reply;
                }
                if (reply.status() != 503 || reply.header("Retry-After") == null) {
                    surprises.add(reply.status() + " " + reply.body());
                    break;
                }
                refusals.incrementAndGet();
            } catch (UncheckedIOException replicaGone) {
                LockSupport.parkNanos(Duration.ofMillis(200).toNanos());
            }
        }
        throw new AssertionError("A client gave up: " + surprises);
    }
}
