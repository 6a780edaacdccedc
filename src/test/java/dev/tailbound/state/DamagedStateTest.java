package dev.tailbound.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import dev.tailbound.platform.database.Transactions;
import dev.tailbound.support.Reply;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Trial;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.jdbc.core.JdbcTemplate;
import tools.jackson.databind.JsonNode;

/** Each experiment is damaged in the database, and then met by a replica that has nothing of it in memory. */
class DamagedStateTest {
    private static final String OF_THE_EXPERIMENT = " experiment_id = (SELECT id FROM experiment WHERE key = ?)";

    private final JdbcTemplate database = TestService.shared().database().jdbc();
    private final Trial writer =
            TestService.shared().api().unchecked().create("'arms': ['a', 'b'], 'tau': 900, 'minimize': 'cost'");
    private final Trial trial = writer.on(TestService.replica().api());
    private final List<Double> losses = new ArrayList<>();

    private void pair() {
        JsonNode decision = writer.decide(losses.size() % 3 == 0 ? "{'segment': 's'}" : null);
        double loss = 100 + losses.size() % 7;
        writer.post("/losses", Map.of("decisionId", decision.path("id"), "loss", loss, "metrics", Map.of("cost", 2)))
                .expect(201);
        losses.add(loss);
    }

    /** The statement runs while the experiment has unfolded patches. The lock keeps the service from folding them first. */
    private void damageWhilePatched(String statement) {
        await().atMost(Duration.ofMinutes(2)).pollInterval(Duration.ofMillis(1)).until(() -> {
            pair();
            return database.update(
                            statement
                                    + " experiment_id = (SELECT id FROM experiment WHERE key = ? AND patches > 20 FOR UPDATE)",
                            trial.key())
                    > 0;
        });
    }

    private List<String> codesForAttention() {
        return trial.api()
                .get("/v1/attention")
                .expect(200)
                .path("experiments")
                .valueStream()
                .filter(concern -> concern.path("key").asString().equals(trial.key()))
                .flatMap(concern -> concern.findValuesAsString("code").stream())
                .toList();
    }

    private void awaitFolded() {
        await().atMost(Duration.ofMinutes(1))
                .until(() -> database.queryForObject(
                        "SELECT patched_from IS NULL FROM experiment WHERE key = ?", Boolean.class, trial.key()));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            true  | DELETE FROM patch WHERE                                 | patch table are missing
            true  | DELETE FROM patch WHERE slot > 9 AND                    | patch table are missing
            true  | UPDATE patch SET bytes = 'noise' WHERE slot = 3 AND     | cannot be read
            false | DELETE FROM evidence WHERE                              | missing or out of date
            false | DELETE FROM evidence WHERE arm = 1 AND                  | missing or out of date
            false | DELETE FROM learner_part WHERE                          | learner_part table are missing
            false | DELETE FROM learner_part WHERE part = 0 AND             | missing or out of date
            false | UPDATE evidence SET watch = 'noise' WHERE arm = 0 AND   | cannot be read
            """)
    void damageIsNoticedAndARebuildMendsIt(boolean isPatched, String damage, String fault) {
        JsonNode pending = writer.decide("{'segment': 's'}");
        writer.cancel(writer.decide()).expect(204);
        if (isPatched) {
            damageWhilePatched(damage);
        } else {
            IntStream.range(0, 12).forEach(round -> pair());
            awaitFolded();
            database.update(damage + OF_THE_EXPERIMENT, trial.key());
        }

        for (Reply refused : List.of(trial.get("/status"), trial.post("/decisions", null), trial.report(pending, 1))) {
            assertThat(refused.expectProblem(500, "state-damaged")).contains(fault, "rebuilds");
        }
        assertThat(codesForAttention()).containsExactly("unreadable");

        assertThat(trial.post("/rebuilds", null).expect(200).path("replayed").asInt())
                .isEqualTo(losses.size() + 2);

        JsonNode status = trial.status();
        assertThat(Stream.of("losses", "cancelled", "pending", "segments")
                        .map(name -> status.path(name).asInt()))
                .containsExactly(losses.size(), 1, 1, 1);
        assertThat(status.at("/served/mean").asDouble())
                .isCloseTo(losses.stream().mapToDouble(loss -> loss).average().orElseThrow(), within(1e-9));
        assertThat(status.at("/arms/0/metrics/cost/mean").asDouble()).isEqualTo(2);
        assertThat(status.path("attention")).isEmpty();
        // The first replica still has the old state in memory.
        writer.report(pending, 100).expect(201);
        assertThat(writer.decide().path("round").asInt()).isEqualTo(losses.size() + 3);
        assertThat(trial.status().path("losses").asInt()).isEqualTo(losses.size() + 1);
        assertThat(trial.get("/status?segment=s").expect(200).path("pending").asInt())
                .isZero();
    }

    @Test
    void restoringTheRowsMendsItWithoutLoss() {
        IntStream.range(0, 12).forEach(round -> pair());
        awaitFolded();
        String before = trial.get("/status").body();
        assertThat(codesForAttention()).isEmpty();

        database.update("UPDATE evidence SET arm = arm + 100 WHERE" + OF_THE_EXPERIMENT, trial.key());
        trial.get("/status").expectProblem(500, "state-damaged");
        assertThat(codesForAttention()).containsExactly("unreadable");

        database.update("UPDATE evidence SET arm = arm - 100 WHERE" + OF_THE_EXPERIMENT, trial.key());
        assertThat(trial.get("/status").body()).isEqualTo(before);
        assertThat(codesForAttention()).isEmpty();
    }

    @Test
    void aRebuildCountsWhatRetentionHasDroppedAndLosesImports() {
        IntStream.range(0, 30).forEach(round -> pair());
        writer.importCsv("arm,loss,cost\na,1,1").expect(200);
        List<JsonNode> decisionsBefore = trial.status().path("arms").findValues("decisions");
        database.update("DELETE FROM decision WHERE round <= 20 AND" + OF_THE_EXPERIMENT, trial.key());

        assertThat(trial.post("/rebuilds", null).body()).isEqualTo("{\"replayed\":10,\"missing\":20}");

        JsonNode status = trial.status();
        assertThat(Stream.of("decisions", "losses", "pending", "imported")
                        .map(name -> status.path(name).asInt()))
                .containsExactly(30, 30, 0, 0);
        assertThat(status.path("arms").findValues("decisions")).isEqualTo(decisionsBefore);
        assertThat(status.path("arms").findValues("pending")).allMatch(count -> count.asInt() == 0);
        assertThat(status.at("/served/mean").asDouble())
                .isCloseTo(
                        losses.subList(20, 30).stream()
                                .mapToDouble(loss -> loss)
                                .average()
                                .orElseThrow(),
                        within(1e-9));
        assertThat(trial.get("/changes").body()).contains("\"rebuilt\":10");
        assertThat(writer.decide().path("round").asInt()).isEqualTo(31);
        assertThat(writer.importCsv("arm,loss,cost\na,1,1").body()).doesNotContain("imported before");
    }

    @Test
    void aSegmentTakesItsPendingLossesAfterARebuildFromPartOfTheLog() {
        String inSegment = "{'segment': 's'}";
        JsonNode early = writer.decide(inSegment);
        writer.reportAll(
                List.copyOf(writer.post("/decisions/batch", "{'count': 1000, 'segment': 's'}")
                        .expect(201)
                        .path("decisions")
                        .values()),
                arm -> 100);
        JsonNode late = writer.decide(inSegment);
        database.update("DELETE FROM decision WHERE loss IS NOT NULL AND" + OF_THE_EXPERIMENT, trial.key());
        trial.post("/rebuilds", null).expect(200);

        writer.reportAll(List.of(early, late), arm -> 100);

        assertThat(trial.get("/status?segment=s").expect(200).path("pending").asInt())
                .isZero();
        long latestAnswered = TestService.shared()
                .context()
                .getBean(Transactions.class)
                .read(() -> TestService.shared()
                        .context()
                        .getBean(StateStore.class)
                        .load(trial.key())
                        .learners()
                        .peek("s")
                        .traffic()
                        .reporting()
                        .latestAnswered());
        assertThat(latestAnswered).isEqualTo(2);
    }
}
