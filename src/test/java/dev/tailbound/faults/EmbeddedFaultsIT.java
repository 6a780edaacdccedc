package dev.tailbound.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.support.Node;
import dev.tailbound.support.Simulation;
import dev.tailbound.support.TestDatabase;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class EmbeddedFaultsIT {
    @Test
    void survivesARivalAndBeingKilled(@TempDir Path folder) throws IOException {
        Node node = Node.launch(folder, Map.of());
        try {
            node.port();
            try (Node rival = Node.launch(folder, Map.of())) {
                assertThat(rival.exitCode()).isEqualTo(1);
                assertThat(rival.log())
                        .contains("Another Tailbound is already using the data directory")
                        .doesNotContain("\tat ");
            }
            Map<String, Object> scenario = Simulation.paperRequest("small", 2, 500, List.of("cvar-ts-gaussian"));
            JsonNode undisturbed = Simulation.run(node.api(), scenario);
            Load load = Load.start(node.api());
            load.awaitProgress();
            Simulation interrupted = null;
            for (int kill = 0; kill < 2 * Faults.REPEATS; kill++) {
                // Only for the last two kills: a job that is interrupted three times is taken for the cause, and fails.
                if (kill == 2 * Faults.REPEATS - 2) {
                    interrupted = Simulation.submit(node.api(), scenario);
                    interrupted.awaitUntil(job -> job.path("state").asString().equals("running"));
                }
                boolean databaseToo = kill % 2 == 1;
                node.kill();
                if (databaseToo) {
                    Cluster.kill(node.dataDirectory());
                }
                node = Node.launch(folder, Map.of());
                load.redirect(node.api());
                assertThat(node.log().contains("that an earlier run left behind"))
                        .isEqualTo(!databaseToo);
                load.awaitProgress();
            }
            TestDatabase database = TestDatabase.inDataDirectory(node.dataDirectory());
            load.finishAndCompareWith(database);
            assertThat(new Simulation(node.api(), interrupted.id()).awaitDone().path("results"))
                    .isEqualTo(undisturbed.path("results"));
            assertThat(database.jdbc().queryForObject("SELECT max(attempts) FROM simulation", Integer.class))
                    .as("the attempts that a kill cut short")
                    .isPositive();
        } finally {
            node.close();
        }
    }
}
