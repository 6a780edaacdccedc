package dev.tailbound.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.support.Daemon;
import dev.tailbound.support.Simulation;
import dev.tailbound.support.TestDatabase;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Trial;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PoolerTest {
    @Test
    void itMigratesAndServesThroughPgBouncerInTransactionMode(@TempDir Path folder) throws IOException {
        TestDatabase database = TestDatabase.create();
        try (Daemon pooler = Daemon.pgbouncer(folder, database);
                TestService service = TestService.start(database.throughLoopbackPort(pooler.port()))) {
            Load load = Load.start(service.api());
            load.awaitProgress();
            load.finishAndCompareWith(database);

            Trial trial = load.trial();
            for (int tau = 1; tau <= 12; tau++) {
                assertThat(trial.patch("{'tau': " + tau + "}")
                                .expect(200)
                                .path("tau")
                                .asInt())
                        .isEqualTo(tau);
                trial.importCsv("arm,loss\na," + tau).expect(200);
                List.of("/status", "/timeline", "/decisions", "/changes")
                        .forEach(part -> trial.get(part).expect(200));
            }
            Simulation.run(service.api(), "{'arms': [{'key': 'a', 'samples': [1]}], 'tau': 1, 'runs': 1}");
        }
    }
}
