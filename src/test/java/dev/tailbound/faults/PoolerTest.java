package dev.tailbound.faults;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.support.Daemon;
import dev.tailbound.support.Needs;
import dev.tailbound.support.Simulation;
import dev.tailbound.support.TestDatabase;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Together;
import dev.tailbound.support.Tool;
import dev.tailbound.support.Trial;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

@Needs(Tool.PGBOUNCER)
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

    @Test
    void theDatabasesOwnDefaultsChangeNoNumberAndNoResult(@TempDir Path folder) throws IOException {
        TestDatabase database = TestDatabase.create();
        Stream.of(
                        "extra_float_digits = 0",
                        "array_nulls = off",
                        "bytea_output = escape",
                        "default_transaction_isolation = serializable")
                .forEach(setting -> database.jdbc().execute("ALTER DATABASE " + database.name() + " SET " + setting));
        try (Daemon pooler = Daemon.pgbouncer(folder, database);
                TestService service = TestService.start(database.throughLoopbackPort(pooler.port()))) {
            double loss = 0.1 + 0.2;
            Trial trial = service.api().create("'arms': ['a'], 'tau': " + loss);
            JsonNode decision = trial.decide();
            trial.report(decision, loss).expect(201);
            trial.report(decision, loss).expect(200);
            assertThat(trial.status().path("tau").asDouble()).isEqualTo(loss);
            assertThat(trial.armStatus("a").path("mean").asDouble()).isEqualTo(loss);
            assertThat(trial.get("/decisions")
                            .expect(200)
                            .at("/decisions/0/subject")
                            .isNull())
                    .isTrue();
            assertThat(Together.run(
                            6, index -> trial.patch("{'tau': " + index + "}").status()))
                    .containsOnly(200);
        }
    }
}
