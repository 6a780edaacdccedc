package dev.tailbound.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.support.Api;
import dev.tailbound.support.FileFormat;
import dev.tailbound.support.Needs;
import dev.tailbound.support.Node;
import dev.tailbound.support.TestDatabase;
import dev.tailbound.support.Together;
import dev.tailbound.support.Tool;
import dev.tailbound.support.Trial;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** This release beside the one whose jar {@code -Dbenchmark.previousJar} names, in turns and with default settings. */
@EnabledIfSystemProperty(named = "benchmark.previousJar", matches = ".+")
@Needs(Tool.WRK)
class ComparisonBenchmark {
    private static final int SECONDS = 4;
    private static final int REPEATS = 5;

    /** On two busy cores the compiler takes this long to finish with either release. */
    private static final int WARM_UP_SECONDS = 70;

    private static final int LEAD_IN_SECONDS = 12;
    private static final int PAIRS_FOR_THE_TABLE = 200_000;
    private static final String BEFORE = ", before";

    /** The key of the experiment whose arms are alike, and the script's argument that keeps them so. */
    private static final String ALIKE = "alike";

    private final Figures figures = new Figures();
    private final List<Node> nodes = new ArrayList<>();
    private final List<Release> releases = new ArrayList<>();

    @TempDir
    Path folder;

    private record Release(String suffix, Path jar, Trial hot, Trial alike, TestDatabase database) {
        Workload workload() {
            return new Workload(hot.api());
        }

        double number(String query) {
            return database.jdbc().queryForObject(query, Double.class);
        }
    }

    @Test
    void measure() throws IOException {
        try {
            start(BEFORE, Path.of(System.getProperty("benchmark.previousJar")).toAbsolutePath());
            start("", Node.JAR);
            releases.forEach(this::measureTable);
            measureOneReplica();
            measurePolls(releases.get(1));
            measureTwoReplicas(releases.get(1));
            releases.forEach(this::measureLog);
            inTurns(
                    "decisions/s",
                    (release, seconds) -> new Wrk(release.hot.api())
                            .run(64, seconds, "post", release.hot.path() + "/decisions")
                            .perSecond());
            // Late, because PostgreSQL goes on tidying their millions of rows.
            inTurns(
                    "batched pairs/s",
                    (release, seconds) -> new Wrk(release.hot.api()).pairs(release.hot, seconds, 500, ""));
            inTurns(
                    "batched pairs/s, like arms",
                    (release, seconds) -> new Wrk(release.hot.api()).pairs(release.alike, seconds, 500, ALIKE));
            measureImports();
        } finally {
            nodes.forEach(Node::close);
        }
        figures.printMedians();
        Stream.of("decisions/s", "pairs/s, 8 connections", "pairs/s", "pairs/s, like arms")
                .forEach(rate -> figures.atLeast(1, rate, rate + BEFORE));
        Stream.of("batched pairs/s", "batched pairs/s, like arms")
                .forEach(rate -> figures.atLeast(1.25, rate, rate + BEFORE));
        figures.atLeast(0.75, "pairs/s, two replicas", "pairs/s, one replica");
        Stream.of("status", "status of like arms", "traffic")
                .forEach(poll ->
                        figures.atLeast(0.9, "pairs/s, polling the " + poll, "pairs/s, not polling the " + poll));
        figures.atLeast(1, "seconds to import a million rows" + BEFORE, "seconds to import a million rows");
        figures.atMost(4000, "WAL bytes a pair");
        figures.atMost(4000, "WAL bytes a pair after an incident");
        figures.atMost(12_000, "WAL bytes with a segment and metrics");
        figures.atMost(30, "MB of evidence and patches");
    }

    private void start(String suffix, Path jar) throws IOException {
        Path home = Files.createTempDirectory(folder, "node");
        Workload workload = new Workload(launch(jar, home, Map.of()));
        TestDatabase database = TestDatabase.inDataDirectory(home.resolve("tailbound-data"));
        releases.add(new Release(suffix, jar, workload.informed("hot"), workload.alike(ALIKE), database));
    }

    private Api launch(Path jar, Path home, Map<String, String> environment) {
        Node node = Node.launch(List.of(Node.JAVA, "-Xmx256m", "-jar", jar.toString()), home, environment);
        nodes.add(node);
        return node.api().unchecked();
    }

    private static double pairs(Trial trial, int connections, int seconds) {
        return new Wrk(trial.api())
                .pairs(trial, connections, seconds, 1, trial.key().equals(ALIKE) ? ALIKE : "");
    }

    /** It is the warm-up too. */
    private void measureTable(Release release) {
        long end = System.nanoTime() + Duration.ofSeconds(WARM_UP_SECONDS).toNanos();
        while (release.hot.status().path("losses").asInt() < PAIRS_FOR_THE_TABLE) {
            pairs(release.hot, 64, 2);
        }
        figures.add(
                "MB of evidence and patches" + release.suffix,
                release.number(
                        "SELECT (pg_total_relation_size('evidence') + coalesce(pg_total_relation_size(to_regclass('patch')), 0)) / 1e6"));
        pairs(release.hot, 8, (int) Math.max(LEAD_IN_SECONDS, (end - System.nanoTime()) / 1e9));
    }

    private void measureOneReplica() {
        inTurns("pairs/s, 8 connections", (release, seconds) -> pairs(release.hot, 8, seconds));
        inTurns("pairs/s", (release, seconds) -> pairs(release.hot, 64, seconds));
        inTurns("pairs/s, like arms", (release, seconds) -> pairs(release.alike, 64, seconds));
    }

    private void measurePolls(Release release) {
        // At 20 polls a second, the compiler would need minutes to reach the code of the status.
        new Wrk(release.hot.api()).run(2, LEAD_IN_SECONDS, "get", release.alike.path() + "/status");
        measurePolled("status", release.hot, "/status", 20);
        measurePolled("status of like arms", release.alike, "/status", 20);
        // An open dashboard asks once in 4 seconds at most.
        measurePolled("traffic", release.hot, "/traffic", 0.25);
    }

    private void measurePolled(String name, Trial trial, String route, double perSecond) {
        IntToDoubleFunction polled = seconds -> Together.run(
                        2,
                        role -> role == 0
                                ? pairs(trial, 64, seconds)
                                : new Wrk(trial.api())
                                        .run(1, seconds, "polled", trial.path() + route, String.valueOf(perSecond))
                                        .perSecond())
                .get(0);
        new Figures().add("warm-up", polled.applyAsDouble(2 * LEAD_IN_SECONDS));
        for (int pass = 0; pass < REPEATS; pass++) {
            figures.add("pairs/s, polling the " + name, polled.applyAsDouble(SECONDS));
            figures.add("pairs/s, not polling the " + name, pairs(trial, 64, SECONDS));
        }
    }

    private void measureTwoReplicas(Release release) {
        List<Trial> both =
                List.of(release.hot, release.hot.on(launch(release.jar, folder, release.database.environment())));
        // Either counts the losses of both.
        IntToDoubleFunction together = seconds -> Together.run(2, replica -> pairs(both.get(replica), 32, seconds))
                .get(0);
        pairs(both.get(1), 64, WARM_UP_SECONDS / 2);
        new Figures().add("warm-up", together.applyAsDouble(WARM_UP_SECONDS / 2));
        for (int pass = 0; pass < REPEATS; pass++) {
            figures.add("pairs/s, two replicas", together.applyAsDouble(SECONDS));
            figures.add("pairs/s, one replica", pairs(release.hot, 64, SECONDS));
        }
        nodes.remove(nodes.size() - 1).close();
    }

    private void measureLog(Release release) {
        Trial rich = release.workload().informedWithMetrics("rich");
        new Wrk(rich.api()).pairs(rich, 64, SECONDS, 1, "both");
        figures.add("WAL bytes a pair" + release.suffix, logBytesOfAPair(release, release.hot, ""));
        figures.add("WAL bytes with a segment and metrics" + release.suffix, logBytesOfAPair(release, rich, "both"));

        Trial broken = release.workload().informed("broken");
        pairs(broken, 64, SECONDS);
        broken.play(100, 1, arm -> arm.equals("arm-0") ? 5000 : 102);
        assertThat(broken.get("/incidents").expect(200).path("incidents")).isNotEmpty();
        figures.add("WAL bytes a pair after an incident" + release.suffix, logBytesOfAPair(release, broken, ""));
    }

    private static double logBytesOfAPair(Release release, Trial trial, String extra) {
        String written = "SELECT pg_current_wal_insert_lsn() - '0/0'";
        double start = release.number(written);
        long before = trial.status().path("losses").asLong();
        new Wrk(trial.api()).pairs(trial, 1, SECONDS, 1, extra);
        return (release.number(written) - start)
                / (trial.status().path("losses").asLong() - before);
    }

    private void inTurns(String name, ToDoubleBiFunction<Release, Integer> measure) {
        releases.forEach(release -> new Figures().add("warm-up", measure.applyAsDouble(release, LEAD_IN_SECONDS)));
        for (int pass = 0; pass < REPEATS; pass++) {
            releases.forEach(release -> figures.add(name + release.suffix, measure.applyAsDouble(release, SECONDS)));
        }
    }

    private void measureImports() {
        byte[] file = FileFormat.CSV.write(List.of("arm", "loss"), Workload.rows(1_000_000, 15));
        for (int pass = -2; pass < REPEATS; pass++) {
            for (Release release : releases) {
                Trial trial = release.workload().idle("import" + pass);
                (pass < 0 ? new Figures() : figures)
                        .addSeconds(
                                "seconds to import a million rows" + release.suffix,
                                () -> trial.importCsv("", file).expect(200));
            }
        }
    }
}
