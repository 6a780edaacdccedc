package dev.tailbound.platform.database;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.support.Api;
import dev.tailbound.support.TestDatabase;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Together;
import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.springframework.jdbc.core.JdbcTemplate;

class ReadinessTest {
    @Test
    void manyProbesShareOneWriteASecond() {
        try (TestService service = TestService.start(TestDatabase.create(), "tailbound.housekeeping-interval=1h")) {
            JdbcTemplate database = service.database().jdbc();
            database.execute("""
                    CREATE TABLE probed ();
                    CREATE FUNCTION note_probe() RETURNS trigger LANGUAGE plpgsql AS $$
                    BEGIN INSERT INTO probed DEFAULT VALUES; RETURN NEW; END $$;
                    CREATE TRIGGER noted AFTER INSERT ON commit_probe FOR EACH ROW EXECUTE FUNCTION note_probe()""");
            Api api = service.api().unchecked();
            long start = System.nanoTime();
            api.get("/actuator/health/readiness").expect(200);

            assertThat(Together.run(
                            8,
                            caller -> IntStream.range(0, 50)
                                    .allMatch(probe -> api.get("/actuator/health/readiness")
                                                    .status()
                                            == 200)))
                    .containsOnly(true);

            // The service's own chores may commit twice just after its start.
            long seconds = Duration.ofNanos(System.nanoTime() - start).toSeconds();
            assertThat(database.queryForObject("SELECT count(*) FROM probed", Long.class))
                    .isBetween(1L, seconds + 3);
        }
    }
}
