package dev.tailbound.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.support.GeneratedLog;
import dev.tailbound.support.TestDatabase;
import dev.tailbound.support.TestService;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Reads the traffic of a short log and of a long one in turns. The range covers each log whole. */
class TrafficBenchmark {
    private static final Instant START = Instant.parse("2020-05-01T10:00:00Z");
    private static final String SHORT = "Seconds for 100,000 decisions";
    private static final String LONG = "Seconds for ten million decisions";

    @Test
    void measure() {
        Figures figures = new Figures();
        TestDatabase database = TestDatabase.create();
        try (TestService service = TestService.start(database)) {
            Map<String, GeneratedLog> logs = new LinkedHashMap<>();
            for (String name : new String[] {SHORT, LONG}) {
                GeneratedLog log = GeneratedLog.of(service.api().unchecked(), database.jdbc());
                log.append(name.equals(SHORT) ? 100_000 : 10_000_000, START, Duration.ofHours(1));
                logs.put(name, log);
            }
            // The load leaves work behind that a log which grew over time would not have.
            database.jdbc().execute("VACUUM ANALYZE decision");
            database.jdbc().execute("CHECKPOINT");
            for (int pass = -5; pass < 15; pass++) {
                Figures kept = pass < 0 ? new Figures() : figures;
                logs.forEach((name, log) -> kept.addSeconds(name, () -> read(log)));
            }
        }
        figures.printMedians();
        figures.atMost(2, LONG, SHORT);
    }

    private static void read(GeneratedLog log) {
        assertThat(log.trial()
                        .get("/traffic?from=" + START + "&to=" + START.plusSeconds(3600))
                        .expect(200)
                        .path("steps"))
                .hasSize(120);
    }
}
