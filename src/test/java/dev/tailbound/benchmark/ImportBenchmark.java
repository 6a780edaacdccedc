package dev.tailbound.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.support.FileFormat;
import dev.tailbound.support.Node;
import dev.tailbound.support.Trial;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Imports each format at two sizes. The heap is too small to hold a million rows, so passing shows that they stream. */
class ImportBenchmark {
    @Test
    void measure(@TempDir Path folder) {
        Figures figures = new Figures();
        try (Node node = Node.launch(
                List.of(Node.JAVA, "-Xmx96m", "-XX:+ExitOnOutOfMemoryError", "-jar", Node.JAR.toString()),
                folder,
                Map.of())) {
            Trial trial = new Workload(node.api().unchecked()).idle("imports");
            for (FileFormat format : FileFormat.values()) {
                byte[] small = format.write(List.of("arm", "loss"), Workload.rows(100_000, 15));
                byte[] large = format.write(List.of("arm", "loss"), Workload.rows(1_000_000, 15));
                IntStream.range(0, 3)
                        .forEach(warmUp -> trial.importCsv("", small).expect(200));
                figures.addSeconds(
                        format + " seconds, 100,000 rows",
                        () -> trial.importCsv("", small).expect(200));
                figures.addSeconds(
                        format + " seconds, a million rows",
                        () -> assertThat(trial.importCsv("", large)
                                        .expect(200)
                                        .path("imported")
                                        .asInt())
                                .isEqualTo(1_000_000));
            }
        }
        Stream.of(FileFormat.values())
                .forEach(format ->
                        figures.atMost(12, format + " seconds, a million rows", format + " seconds, 100,000 rows"));
    }
}
