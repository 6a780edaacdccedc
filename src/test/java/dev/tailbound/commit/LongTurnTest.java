package dev.tailbound.commit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.tailbound.support.Api;
import dev.tailbound.support.HeldLock;
import dev.tailbound.support.Reply;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Trial;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** Large batches that share a turn are written while the later ones are applied. */
class LongTurnTest {
    private static final int BATCH = 300;

    private final TestService service = TestService.shared();
    private final Api api = service.api().unchecked();

    @Test
    void batchesInOneTurnEndAsTheyWouldOneByOne() throws SQLException {
        List<List<String>> logs = new ArrayList<>();
        for (boolean together : List.of(true, false)) {
            Trial trial = api.create("'arms': ['a', 'b', 'c'], 'tau': 2000, 'seed': 1, 'safeguards': false");
            List<JsonNode> first = trial.decideMany(2 * BATCH);
            // Backwards, with a gap, and then the second half twice over.
            List<JsonNode> early = new ArrayList<>(first.subList(0, BATCH));
            early.remove(BATCH - 10);
            Collections.reverse(early);
            List<JsonNode> late = first.subList(BATCH, 2 * BATCH);
            List<Supplier<Reply>> requests = List.of(
                    () -> report(trial, early),
                    () -> decide(trial, "x"),
                    () -> report(trial, late),
                    () -> report(trial, late),
                    () -> decide(trial, "y"));

            List<Reply> replies = together
                    ? inOneTurn(trial, requests)
                    : requests.stream().map(Supplier::get).toList();

            assertThat(replies.get(3).json().findValuesAsString("status"))
                    .hasSize(BATCH)
                    .containsOnly("duplicate");
            List<JsonNode> log = log(trial);
            assertThat(log).hasSize(4 * BATCH).allSatisfy(row -> {
                int round = row.path("round").asInt();
                assertThat(row.path("loss").asDouble(0))
                        .isEqualTo(round <= 2 * BATCH && round != BATCH - 9 ? round : 0);
            });
            logs.add(log.stream().map(Trial::arm).toList());
        }
        assertThat(logs.get(0)).isEqualTo(logs.get(1));
    }

    @ParameterizedTest
    @CsvSource({
        "rejected, RAISE 'rejected', 500",
        "cut_off, IF nextval('cut_off') = 1 THEN PERFORM pg_terminate_backend(pg_backend_pid()); END IF, 201"
    })
    void aFaultWhileWritingAheadLosesAndDoublesNothing(String name, String fault, int status) throws SQLException {
        Trial trial = api.create("'arms': ['a'], 'tau': 1");
        service.database().jdbc().execute("""
                CREATE SEQUENCE %1$s;
                CREATE FUNCTION %1$s() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN %2$s; RETURN NEW; END $$;
                CREATE TRIGGER %1$s BEFORE INSERT ON decision FOR EACH ROW WHEN (NEW.subject = '%1$s')
                    EXECUTE FUNCTION %1$s()""".formatted(name, fault));

        List<Reply> replies = inOneTurn(
                trial, List.of(() -> decide(trial, "x"), () -> decide(trial, name), () -> decide(trial, "y")));

        assertThat(replies).extracting(Reply::status).containsExactly(201, status, 201);
        assertThat(log(trial).stream().map(row -> row.path("id").asString()))
                .isEqualTo(replies.stream()
                        .flatMap(reply -> reply.json().findValuesAsString("id").stream())
                        .toList());
        assertThat(trial.status().path("decisions").asInt()).isEqualTo((status == 201 ? 3 : 2) * BATCH);
    }

    private List<Reply> inOneTurn(Trial trial, List<Supplier<Reply>> requests) throws SQLException {
        Gauge waiting = service.context()
                .getBean(MeterRegistry.class)
                .get("tailbound.queue.depth")
                .gauge();
        List<CompletableFuture<Reply>> replies = new ArrayList<>();
        try (HeldLock unused = new HeldLock(service.database(), trial)) {
            for (Supplier<Reply> request : requests) {
                replies.add(CompletableFuture.supplyAsync(request, task -> new Thread(task).start()));
                await().pollInterval(Duration.ofMillis(30)).until(() -> waiting.value() >= replies.size());
            }
        }
        return replies.stream().map(CompletableFuture::join).toList();
    }

    private static Reply decide(Trial trial, String subject) {
        return trial.post("/decisions/batch", Map.of("count", BATCH, "subject", subject));
    }

    /** Each loss is its round. */
    private static Reply report(Trial trial, List<JsonNode> decisions) {
        return trial.post(
                "/losses/batch",
                Map.of(
                        "losses",
                        decisions.stream()
                                .map(each -> Trial.loss(each, each.path("round").asInt()))
                                .toList()));
    }

    private static List<JsonNode> log(Trial trial) {
        return Stream.of(0, 1000)
                .flatMap(after -> trial.get("/decisions?limit=1000&afterRound=" + after)
                        .expect(200)
                        .path("decisions")
                        .valueStream())
                .toList();
    }
}
