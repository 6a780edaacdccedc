package dev.tailbound.benchmark;

import dev.tailbound.deployment.Image;
import dev.tailbound.support.Node;
import dev.tailbound.support.TestDatabase;
import dev.tailbound.support.Trial;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** Starts the image with and without its warm-up, in turns, and calls it at once. */
class StartBenchmark {
    private static final int REPEATS = 5;
    private static final int PAIRS = 300;
    private static final Duration BETWEEN_PAIRS = Duration.ofMillis(10);

    private final Figures figures = new Figures();

    @Test
    void measure(@TempDir Path folder) throws IOException {
        Image image = Image.build(Path.of("Dockerfile"), Node.JAR, folder);
        TestDatabase database = prepared(image);
        for (int pass = 0; pass < REPEATS; pass++) {
            measure("warmed", image, database, true);
            measure("not warmed", image, database, false);
        }
        figures.printMedians();
    }

    private static TestDatabase prepared(Image image) {
        TestDatabase database = TestDatabase.create();
        try (Node node = image.start(database.environment())) {
            new Workload(node.api().unchecked()).informed("hot").play(500, 1, arm -> 100);
        }
        return database;
    }

    private void measure(String name, Image image, TestDatabase database, boolean warms) {
        long start = System.nanoTime();
        try (Node node = image.start(database.environment(), "-Dtailbound.warm-up=" + warms)) {
            Trial trial = new Trial(node.api().unchecked(), "hot");
            // As Kubernetes asks before it sends any caller.
            trial.api().get("/actuator/health/readiness").expect(200);
            figures.add(name + ": seconds to ready", (System.nanoTime() - start) / 1e9);
            double[] millis = new double[PAIRS];
            for (int pair = 0; pair < PAIRS; pair++) {
                long asked = System.nanoTime();
                JsonNode decision = trial.decide();
                millis[pair] = (System.nanoTime() - asked) / 1e6;
                trial.report(decision, 100 + Math.sin(pair)).expect(201);
                LockSupport.parkNanos(BETWEEN_PAIRS.toNanos());
            }
            figures.add(name + ": first decision, ms", millis[0]);
            Arrays.sort(millis);
            figures.add(name + ": median, ms", millis[PAIRS / 2]);
            figures.add(name + ": p99, ms", millis[PAIRS * 99 / 100]);
        }
    }
}
