package dev.tailbound.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.study.PaperReproduction;
import dev.tailbound.support.Api;
import dev.tailbound.support.Needs;
import dev.tailbound.support.Node;
import dev.tailbound.support.Shell;
import dev.tailbound.support.Simulation;
import dev.tailbound.support.TestDatabase;
import dev.tailbound.support.Together;
import dev.tailbound.support.Tool;
import dev.tailbound.support.Trial;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Measures the packaged jar beside its baselines. The measures take turns, so that a noisy minute hurts them alike. */
@Needs({Tool.WRK, Tool.PGBENCH})
class ServiceBenchmark {
    private static final int SECONDS = Integer.getInteger("benchmark.seconds", 6);
    private static final int REPEATS = Integer.getInteger("benchmark.repeats", 5);
    private static final int WARM_UPS = Integer.getInteger("benchmark.warmUps", 2);
    private static final int IDLE_EXPERIMENTS = Integer.getInteger("benchmark.idle", 100_000);
    private static final int CONNECTIONS = 64;
    private static final String KEY = UUID.randomUUID().toString();

    private Api api;
    private Wrk wrk;
    private Workload workload;
    private Trial hot;
    private Trial bare;
    private Trial withMetrics;
    private Trial segmented;

    @Test
    void measure(@TempDir Path folder) throws IOException {
        List<String> command = List.of(
                Node.JAVA,
                "-Xmx256m",
                "-XX:+ExitOnOutOfMemoryError",
                "-Dloader.path=" + Path.of("target/test-classes").toAbsolutePath(),
                "-cp",
                Node.JAR.toString(),
                "org.springframework.boot.loader.launch.PropertiesLauncher",
                "--benchmark.no-op=true");
        try (Node node = Node.launch(command, folder, Map.of("TAILBOUND_API_KEYS", "admin:" + KEY))) {
            api = node.api().unchecked().with("X-API-Key", KEY);
            wrk = new Wrk(api);
            workload = new Workload(api);
            TestDatabase database = TestDatabase.inDataDirectory(node.dataDirectory());
            Pgbench pgbench = new Pgbench(database);
            hot = workload.informed("hot");
            bare = workload.informed("bare");
            bare.patch("{'safeguards': false}").expect(200);
            segmented = workload.informed("segmented");
            withMetrics = workload.informedWithMetrics("metrics");
            Together.run(
                    2,
                    half -> IntStream.rangeClosed(1, 500)
                            .mapToObj(index -> workload.informed("many-" + (500 * half + index)))
                            .toList());

            for (int pass = 1; pass <= WARM_UPS; pass++) {
                System.out.println("Warm-up " + pass + " of " + WARM_UPS);
                measureService(new Figures());
            }
            Figures figures = new Figures();
            for (int pass = 1; pass <= REPEATS; pass++) {
                System.out.println("Pass " + pass + " of " + REPEATS);
                measureDatabase(pgbench, figures);
                measureService(figures);
            }
            long start = System.nanoTime();
            PaperReproduction.writeTo(folder.resolve("paper"), api);
            figures.add("seconds to reproduce the paper, of 30", (System.nanoTime() - start) / 1e9);
            measureGrowth(database, figures);
            measureDisk(database, figures);
            measureIdle(node, figures);
            report(figures);
        }
    }

    private static void measureDatabase(Pgbench pgbench, Figures figures) {
        double alone = pgbench.perSecond(1, SECONDS);
        figures.add("pgbench ms, one client", 1000 / alone);
        figures.add(
                "best pgbench/s",
                Math.max(alone, Math.max(pgbench.perSecond(4, SECONDS), pgbench.perSecond(64, SECONDS))));
    }

    private void measureService(Figures figures) {
        figures.add(
                "no-op/s", wrk.run(CONNECTIONS, SECONDS, "post", NoOpRoute.PATH).perSecond());
        figures.add("decisions/s", decisions(hot));
        figures.add("decisions/s, no safeguards", decisions(bare));
        figures.add("decisions/s, polled", whilePolled(() -> decisions(hot)));
        figures.add("decisions/s, simulating", whileSimulating(() -> decisions(hot)));
        figures.add(
                "decisions/s, 1,000 experiments",
                wrk.run(CONNECTIONS, SECONDS, "spread", "/v1/experiments/many-", "1000")
                        .perSecond());
        figures.add("pairs/s", wrk.pairs(hot, SECONDS, 1, ""));
        figures.add("pairs/s, no safeguards", wrk.pairs(bare, SECONDS, 1, ""));
        figures.add("pairs/s, polled", whilePolled(() -> wrk.pairs(hot, SECONDS, 1, "")));
        figures.add("pairs/s, batches of 500", wrk.pairs(hot, SECONDS, 500, ""));
        figures.add("pairs/s, three metrics", wrk.pairs(withMetrics, SECONDS, 1, "metrics"));
        figures.add("pairs/s, 1,000 segments", wrk.pairs(segmented, SECONDS, 1, "segments"));
        Wrk.Result paced = wrk.run(
                CONNECTIONS,
                SECONDS,
                "paced",
                hot.path() + "/decisions",
                String.valueOf((int) figures.median("decisions/s") / 2));
        figures.add("decisions/s, paced at half", paced.perSecond());
        figures.add("median ms, paced at half", paced.medianMillis());
        figures.add("p99 ms, paced at half", paced.p99Millis());
        Wrk.Result alone = wrk.run(1, SECONDS, "post", hot.path() + "/decisions");
        figures.add("median ms, one connection", alone.medianMillis());
        figures.add("p99 ms, one connection", alone.p99Millis());
    }

    /** Starts from an empty log, so that the size of the table is measured along with that of the experiment. */
    private void measureGrowth(TestDatabase database, Figures figures) {
        database.jdbc().execute("TRUNCATE decision");
        Trial growing = workload.informed("growing");
        for (int decisions : List.of(200_000, 2_000_000)) {
            Workload.fillTo(growing, decisions);
            database.jdbc().execute("CHECKPOINT");
            // Not measured: it lets the compiler catch up with the status route.
            wrk.run(1, SECONDS, "get", growing.path() + "/status");
            for (int pass = 0; pass < REPEATS; pass++) {
                figures.add(
                        "status ms at " + decisions,
                        wrk.run(1, SECONDS - 1, "get", growing.path() + "/status")
                                .medianMillis());
                figures.add(
                        "decisions/s from " + decisions,
                        wrk.run(CONNECTIONS, SECONDS - 1, "post", growing.path() + "/decisions")
                                .perSecond());
            }
        }
    }

    private void measureDisk(TestDatabase database, Figures figures) {
        database.jdbc().execute("TRUNCATE decision");
        long before = hot.status().path("decisions").asLong();
        wrk.pairs(hot, 2 * SECONDS, 500, "");
        double bytes = database.jdbc().queryForObject("SELECT pg_total_relation_size('decision')", Double.class);
        figures.add(
                "MB for a million decisions with losses",
                bytes / (hot.status().path("decisions").asLong() - before));
    }

    /** Each idle experiment is used once, so it passes through every cache. */
    private void measureIdle(Node node, Figures figures) {
        for (int created = 0; created < IDLE_EXPERIMENTS; created += 1000) {
            String prefix = "idle-" + created + "-";
            Together.run(
                    4,
                    quarter -> IntStream.range(0, 250)
                            .mapToObj(index -> workload.idle(prefix + quarter + "-" + index)
                                    .decide())
                            .toList());
        }
        figures.add("decisions/s beside " + IDLE_EXPERIMENTS + " idle experiments", decisions(hot));
        String histogram = Shell.run(
                Path.of(Node.JAVA).resolveSibling("jcmd").toString(), String.valueOf(node.pid()), "GC.class_histogram");
        figures.add(
                "live heap MB at the end, of 256",
                Double.parseDouble(histogram.strip().replaceFirst("(?s).*\\s", "")) / (1 << 20));
    }

    private static void report(Figures figures) {
        figures.printMedians();
        figures.atLeast(1.5, "decisions/s", "best pgbench/s");
        figures.atLeast(0.5, "decisions/s", "no-op/s");
        figures.atLeast(0.5, "pairs/s, three metrics", "pairs/s");
        figures.atLeast(0.5, "pairs/s, 1,000 segments", "pairs/s");
        figures.atLeast(0.9, "decisions/s", "decisions/s, no safeguards");
        figures.atLeast(0.9, "pairs/s", "pairs/s, no safeguards");
        figures.atLeast(0.4, "pairs/s", "decisions/s");
        figures.atLeast(5, "pairs/s, batches of 500", "pairs/s");
        figures.atMost(5, "median ms, one connection", "pgbench ms, one client");
        figures.atMost(20, "p99 ms, one connection", "pgbench ms, one client");
        figures.atLeast(0.4, "decisions/s, 1,000 experiments", "decisions/s");
        figures.atLeast(0.85, "decisions/s, polled", "decisions/s");
        figures.atLeast(0.9, "pairs/s, polled", "pairs/s");
        figures.atLeast(0.5, "decisions/s, simulating", "decisions/s");
        figures.atLeast(0.8, "decisions/s from 2000000", "decisions/s from 200000");
        figures.atMost(1.2, "status ms at 2000000", "status ms at 200000");
    }

    private double decisions(Trial trial) {
        return wrk.run(CONNECTIONS, SECONDS, "post", trial.path() + "/decisions")
                .perSecond();
    }

    private double whileSimulating(DoubleSupplier measure) {
        Simulation simulation =
                Simulation.submit(api, Simulation.paperRequest("small", 2, 10_000, List.of("cvar-ts-empirical")));
        simulation.awaitUntil(job -> job.path("progress").asDouble() > 0);
        double rate = measure.getAsDouble();
        assertThat(simulation.get().json().path("state").asString()).isEqualTo("running");
        simulation.delete();
        // The worker takes a moment to notice, and this waits behind it.
        Simulation.run(api, Simulation.paperRequest("small", 2, 1, List.of("rc-lcb")));
        return rate;
    }

    private double whilePolled(DoubleSupplier measure) {
        ScheduledExecutorService poller = Executors.newSingleThreadScheduledExecutor();
        Future<?> polling = poller.scheduleAtFixedRate(
                () -> assertThat(hot.get("/status").status()).isEqualTo(200), 0, 50, TimeUnit.MILLISECONDS);
        try {
            double rate = measure.getAsDouble();
            assertThat(polling).as("no poll failed").isNotDone();
            return rate;
        } finally {
            poller.shutdown();
        }
    }
}
