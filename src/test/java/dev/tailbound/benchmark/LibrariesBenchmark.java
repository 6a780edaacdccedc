package dev.tailbound.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.clients.Driver;
import dev.tailbound.clients.Library;
import dev.tailbound.support.Needs;
import dev.tailbound.support.Node;
import dev.tailbound.support.Tool;
import dev.tailbound.support.Trial;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** Each client library beside plain requests in its own language, and while the service is frozen or gone. */
@Needs({Tool.PYTHON, Tool.PIP, Tool.SETUPTOOLS, Tool.WHEEL, Tool.NODE, Tool.NPM})
class LibrariesBenchmark {
    private static final int PASSES = 3;
    private static final String RUN = "{'do': 'run', 'arms': {'a': 100, 'b': 200}, ";

    private final Figures figures = new Figures();

    @Test
    void measure(@TempDir Path folder) throws IOException {
        try (Node node = Node.launch(List.of(Node.JAVA, "-Xmx256m", "-jar", Node.JAR.toString()), folder, Map.of())) {
            for (Library library : Library.values()) {
                try (Driver driver = new Driver(library)) {
                    measureUp(library + ": ", driver, node);
                    measureAway(library + ": ", driver, node);
                }
            }
        }
        figures.printMedians();
        Stream.of(Library.values()).forEach(library -> figures.atMost(0.3, library + ": ms added for one caller"));
        Stream.of(Library.values())
                .forEach(library -> figures.atLeast(2, library + ": calls/s", library + ": plain calls/s"));
    }

    private static Trial open(Driver driver, Node node, int deadline) {
        Trial trial = node.api().unchecked().create("'arms': ['a', 'b'], 'tau': 900");
        driver.tell("{'do': 'open', 'url': '%s', 'key': '%s', 'fallback': ['b'], 'deadline': %d, 'capacity': 10000}"
                .formatted(trial.api().url(), trial.key(), deadline));
        return trial;
    }

    /** With a long deadline, since a local choice would flatter the rate. The first pass warms up. */
    private void measureUp(String name, Driver driver, Node node) {
        open(driver, node, 10_000);
        for (int pass = 0; pass <= PASSES; pass++) {
            Figures kept = pass == 0 ? new Figures() : figures;
            for (String plain : List.of("plain ", "")) {
                String how = plain.isEmpty() ? "}" : ", 'plain': true}";
                int calls = plain.isEmpty() ? 5000 : 2000;
                long start = System.nanoTime();
                driver.tell(RUN + "'callers': 64, 'calls': " + calls + how);
                assertThat(driver.tell("{'do': 'flush', 'millis': 60000}")
                                .path("dropped")
                                .asInt())
                        .isZero();
                kept.add(name + plain + "calls/s", calls * 1e9 / (System.nanoTime() - start));
            }
            // In short turns, since the machine drifts by more than the difference.
            for (int turn = 0; turn < 4; turn++) {
                double plain = medianOfOneCaller(driver, ", 'plain': true}");
                kept.add(name + "ms of one plain request", plain);
                kept.add(name + "ms added for one caller", medianOfOneCaller(driver, "}") - plain);
            }
        }
        driver.tell("{'do': 'close'}");
    }

    private static double medianOfOneCaller(Driver driver, String how) {
        return driver.tell(RUN + "'pause': 3, 'calls': 100" + how)
                .path("medianMillis")
                .asDouble();
    }

    private void measureAway(String name, Driver driver, Node node) throws IOException {
        open(driver, node, 100);
        driver.tell(RUN + "'calls': 300}");
        node.signal("STOP");
        try {
            JsonNode frozen = driver.tell(RUN + "'pause': 2, 'calls': 500}");
            figures.add(
                    name + "frozen: longest wait, ms",
                    frozen.path("longestMillis").asDouble());
            figures.add(
                    name + "frozen: calls of 500 that waited",
                    frozen.path("slowCalls").asDouble());
            figures.add(
                    name + "frozen: share to the best arm", frozen.at("/arms/a").asDouble(0) / 500);
            for (int part = 1; part <= 10; part++) {
                long dropped =
                        driver.tell(RUN + "'calls': 100000}").path("dropped").asLong();
                if (part == 2 || part == 10) {
                    figures.add(name + "MB after " + part + "00,000 calls", residentMegabytes(driver));
                    figures.add(name + "dropped after " + part + "00,000 calls", (double) dropped);
                }
            }
        } finally {
            node.signal("CONT");
        }
    }

    private static double residentMegabytes(Driver driver) throws IOException {
        return Double.parseDouble(Files.readString(Path.of("/proc/" + driver.pid() + "/status"))
                        .replaceFirst("(?s).*VmRSS:\\s*(\\d+).*", "$1"))
                / 1024;
    }
}
