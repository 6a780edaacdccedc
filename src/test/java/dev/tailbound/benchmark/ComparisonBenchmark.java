package dev.tailbound.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.support.FileFormat;
import dev.tailbound.support.Node;
import dev.tailbound.support.Shell;
import dev.tailbound.support.Trial;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** This release beside the one whose jar {@code -Dbenchmark.previousJar} names, in turns and with default settings. */
@EnabledIfSystemProperty(named = "benchmark.previousJar", matches = ".+")
class ComparisonBenchmark {
    private static final int SECONDS = 5;
    /** On two busy cores the compiler takes this long to finish with either release. */
    private static final int WARM_UP_SECONDS = 60;

    private static final int WARM_UP_IMPORTS = 2;
    private static final int REPEATS = 5;
    private static final String BEFORE = ", before";

    private final Figures figures = new Figures();
    private final Map<String, Path> jars = new TreeMap<>(Map.of(
            BEFORE, Path.of(System.getProperty("benchmark.previousJar", "")).toAbsolutePath(), "", Node.JAR));
    private final Map<String, Node> nodes = new TreeMap<>();

    @TempDir
    Path folder;

    @Test
    void measure() throws IOException {
        Shell.require("wrk");
        try {
            for (int pass = 0; pass < 3; pass++) {
                for (String release : jars.keySet()) {
                    restart(release);
                }
            }
            measureImports();
            measureTraffic();
        } finally {
            nodes.values().forEach(Node::close);
        }
        figures.printMedians();
        Stream.of("decisions/s", "pairs/s", "batched pairs/s")
                .forEach(rate -> figures.atLeast(0.95, rate, rate + BEFORE));
        figures.atLeast(0.95, "seconds to import a million rows" + BEFORE, "seconds to import a million rows");
    }

    /** With a new database each time. */
    private void restart(String release) throws IOException {
        Optional.ofNullable(nodes.get(release)).ifPresent(Node::close);
        Path home = Files.createTempDirectory(folder, "node");
        figures.addSeconds("seconds to start" + release, () -> {
            nodes.put(
                    release,
                    Node.launch(
                            List.of(
                                    Node.JAVA,
                                    "-Xmx256m",
                                    "-jar",
                                    jars.get(release).toString()),
                            home,
                            Map.of()));
            nodes.get(release).port();
        });
    }

    private void measureTraffic() {
        Map<String, Trial> hot = new TreeMap<>();
        nodes.forEach(
                (release, node) -> hot.put(release, new Workload(node.api().unchecked()).informed("hot")));
        inTurns(
                "decisions/s",
                hot,
                (trial, seconds) -> new Wrk(trial.api())
                        .run(64, seconds, "post", trial.path() + "/decisions")
                        .perSecond());
        inTurns("pairs/s", hot, (trial, seconds) -> new Wrk(trial.api()).pairs(trial, seconds, 1, ""));
        // Last, because PostgreSQL goes on tidying their millions of rows.
        inTurns("batched pairs/s", hot, (trial, seconds) -> new Wrk(trial.api()).pairs(trial, seconds, 500, ""));
    }

    private void inTurns(String name, Map<String, Trial> byRelease, ToDoubleBiFunction<Trial, Integer> measure) {
        byRelease.forEach((release, trial) ->
                new Figures().add("warm-up" + release, measure.applyAsDouble(trial, WARM_UP_SECONDS)));
        for (int pass = 0; pass < REPEATS; pass++) {
            byRelease.forEach((release, trial) -> figures.add(name + release, measure.applyAsDouble(trial, SECONDS)));
        }
    }

    private void measureImports() {
        byte[] file = FileFormat.CSV.write(List.of("arm", "loss"), Workload.rows(1_000_000, 1000));
        List<String> arms =
                IntStream.range(0, 1000).mapToObj(arm -> "'arm-" + arm + "'").toList();
        for (int pass = -WARM_UP_IMPORTS; pass < REPEATS; pass++) {
            Figures kept = pass < 0 ? new Figures() : figures;
            String definition = "'tau': 150, 'seed': " + (WARM_UP_IMPORTS + pass) + ", 'arms': " + arms;
            nodes.forEach((release, node) -> {
                Trial trial = node.api().unchecked().create(definition);
                kept.addSeconds(
                        "seconds to import a million rows" + release,
                        () -> trial.importCsv("", file).expect(200));
                kept.addSeconds(
                        "seconds for the first status of 1,000 arms" + release,
                        () -> assertThat(trial.get("/status").status()).isEqualTo(200));
                // Or its gauges would be drawn during the other's turn.
                trial.api().delete(trial.path());
            });
        }
    }
}
