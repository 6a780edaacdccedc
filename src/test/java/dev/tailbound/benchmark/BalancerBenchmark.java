package dev.tailbound.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import dev.tailbound.bandit.world.Provider;
import dev.tailbound.bandit.world.Worlds;
import dev.tailbound.support.Api;
import dev.tailbound.support.Daemon;
import dev.tailbound.support.Needs;
import dev.tailbound.support.Node;
import dev.tailbound.support.Reply;
import dev.tailbound.support.Tool;
import dev.tailbound.support.Trial;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** Three queues on loopback, in real time: through nginx with {@code least_conn}, and by Tailbound's decisions. */
@Needs(Tool.NGINX)
class BalancerBenchmark {
    private static final int CALLS = 4000;
    private static final int PASSES = 2;
    private static final double PER_SECOND = 100;
    private static final String TAILBOUND = "mean ms by Tailbound, with its round trip";
    private static final String NGINX = "mean ms through nginx";

    private final ScheduledExecutorService clock = Executors.newSingleThreadScheduledExecutor();
    private final ExecutorService callers = Executors.newCachedThreadPool();
    private final List<HttpServer> arms = new ArrayList<>();

    @Test
    void measure(@TempDir Path folder) throws IOException {
        System.setProperty("sun.net.httpserver.nodelay", "true");
        for (Provider provider : Worlds.withBackups(Worlds::small).arms().get()) {
            arms.add(serve(provider));
        }
        List<Integer> ports =
                arms.stream().map(arm -> arm.getAddress().getPort()).toList();
        Figures figures = new Figures();
        try (Node node = Node.launch(List.of(Node.JAVA, "-Xmx256m", "-jar", Node.JAR.toString()), folder, Map.of());
                Daemon nginx = Daemon.balancer(Files.createDirectory(folder.resolve("nginx")), ports)) {
            Api api = node.api().unchecked();
            new Workload(api).informed("warm-up").play(3000, 1, arm -> 100);
            for (int pass = 0; pass < PASSES; pass++) {
                Trial trial = api.create("'arms': ['a', 'b', 'c'], 'tau': 900, 'seed': " + pass);
                figures.add(
                        NGINX,
                        meanOf(
                                pass,
                                () -> timed(
                                        () -> Api.at(nginx.port()).unchecked().get("/"))));
                figures.add(TAILBOUND, meanOf(pass, () -> routed(trial, ports)));
            }
        } finally {
            arms.forEach(arm -> arm.stop(0));
            clock.shutdownNow();
            callers.shutdownNow();
        }
        figures.printMedians();
        figures.atMost(1, TAILBOUND, NGINX);
    }

    /** The report is not the caller's to wait for. */
    private static double routed(Trial trial, List<Integer> ports) {
        long start = System.nanoTime();
        JsonNode decision = trial.decide();
        double deciding = (System.nanoTime() - start) / 1e6;
        double loss = timed(() -> Api.at(ports.get(Trial.arm(decision).charAt(0) - 'a'))
                .unchecked()
                .get("/"));
        trial.report(decision, loss).expect(201);
        return deciding + loss;
    }

    private static double timed(Supplier<Reply> call) {
        long start = System.nanoTime();
        assertThat(call.get().status()).isEqualTo(204);
        return (System.nanoTime() - start) / 1e6;
    }

    /** Calls arrive at random, and the first ones count too. */
    private double meanOf(long seed, Supplier<Double> call) {
        Random random = new Random(seed);
        List<CompletableFuture<Double>> calls = new ArrayList<>();
        for (long due = System.nanoTime();
                calls.size() < CALLS;
                due += (long) (1e9 * random.nextExponential() / PER_SECOND)) {
            for (long left = due - System.nanoTime(); left > 0; left = due - System.nanoTime()) {
                LockSupport.parkNanos(left);
            }
            calls.add(CompletableFuture.supplyAsync(call, callers));
        }
        return calls.stream().mapToDouble(CompletableFuture::join).average().orElseThrow();
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A reply that fails shows as its caller's error.
    private HttpServer serve(Provider provider) throws IOException {
        Random random = new Random(arms.size());
        long start = System.nanoTime();
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 500);
        server.createContext(
                "/",
                exchange -> clock.schedule(
                        () -> {
                            exchange.sendResponseHeaders(204, -1);
                            exchange.close();
                            return exchange;
                        },
                        (long) (1000
                                * provider.call((System.nanoTime() - start) / 1e6, random)
                                        .took()),
                        TimeUnit.MICROSECONDS));
        server.start();
        return server;
    }
}
