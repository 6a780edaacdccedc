package dev.tailbound.log;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.support.Api;
import dev.tailbound.support.Reply;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Together;
import dev.tailbound.support.Trial;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;

class LogTest {
    private final Api api = TestService.shared().api();

    private static List<CSVRecord> parse(String csv) {
        try {
            return CSVFormat.RFC4180
                    .builder()
                    .setHeader()
                    .get()
                    .parse(new StringReader(csv))
                    .getRecords();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Test
    void anExportStaysTextInASpreadsheetAndImportsAgainToTheSameEvidence() {
        Map<String, Object> definition = Map.of(
                "arms",
                List.of("=1+1", "'=1+1", "@a", "-b", " a", "a", " ", "\u2003a", "say \"a\", twice; now", "Zürich"),
                "tau",
                1,
                "seed",
                1);
        Trial trial = new Trial(
                api,
                api.post("/v1/experiments", definition).expect(201).path("key").asString());
        Random random = new Random(1);
        trial.play(900, 900, arm -> -1 - Math.abs(random.nextGaussian()) * Math.pow(10, random.nextInt(12) - 4));
        trial.post("/decisions/batch", "{'count': 5, 'subject': '=cmd'}").expect(201);

        Reply export = trial.with("Accept", "text/csv").get("/decisions");

        List<CSVRecord> rows = parse(export.body());
        assertThat(rows.get(0).get("arm")).isEqualTo("'=1+1");
        assertThat(rows)
                .allMatch(row -> !row.get("arm").matches("[-=+@].*")
                        && !row.get("subject").startsWith("="));
        assertThat(rows.subList(0, 900)).allMatch(row -> Double.parseDouble(row.get("loss")) < 0);
        Trial copy = new Trial(
                api,
                api.post("/v1/experiments", definition).expect(201).path("key").asString());
        assertThat(copy.importCsv(export.body()).expect(200).toString()).startsWith("{\"imported\":900,\"skipped\":5,");
        assertThat(evidence(copy, "imported")).isEqualTo(evidence(trial, "losses"));
    }

    private static List<?> evidence(Trial trial, String count) {
        return trial.status()
                .path("arms")
                .valueStream()
                .map(arm -> Stream.of("key", count, "mean", "stdDev", "risk")
                        .map(arm::path)
                        .toList())
                .toList();
    }

    @Test
    void pagesAndExportsSkipNothingUnderConcurrentWrites() {
        Trial trial = api.unchecked().create("'arms': ['a', 'b'], 'tau': 1");
        List<Long> paged = new ArrayList<>();

        Together.run(4, client -> {
            if (client < 2) {
                trial.on((client == 0 ? api : TestService.replica().api()).unchecked())
                        .play(2500, 25, arm -> 1);
            }
            while (client == 2 && paged.size() < 5000) {
                trial.get("/decisions?limit=700&afterRound=" + paged.size())
                        .expect(200)
                        .path("decisions")
                        .forEach(decision -> paged.add(decision.path("round").asLong()));
            }
            for (int known = 0; client == 3 && known < 5000; ) {
                known = trial.status().path("decisions").asInt();
                List<Long> rounds = parse(trial.with("Accept", "text/csv")
                                .get("/decisions")
                                .body())
                        .stream()
                        .map(row -> Long.valueOf(row.get("round")))
                        .toList();
                assertThat(rounds).hasSizeGreaterThanOrEqualTo(known).isEqualTo(upTo(rounds.size()));
            }
            return client;
        });

        assertThat(paged).isEqualTo(upTo(5000));
        assertThat(trial.on(api)
                        .with("Accept", "*/*")
                        .get("/decisions")
                        .expect(200)
                        .path("decisions"))
                .hasSize(100);
        new Trial(api, "none").with("Accept", "text/csv").get("/decisions").expectProblem(404, "experiment-not-found");
    }

    private static List<Long> upTo(int last) {
        return LongStream.rangeClosed(1, last).boxed().toList();
    }
}
