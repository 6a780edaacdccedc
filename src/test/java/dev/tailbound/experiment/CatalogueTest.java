package dev.tailbound.experiment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.tailbound.support.Api;
import dev.tailbound.support.Reply;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Together;
import dev.tailbound.support.Trial;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.jdbc.core.JdbcTemplate;
import tools.jackson.databind.JsonNode;

class CatalogueTest {
    private static final String PATH = "/v1/experiments";

    private final Api api = TestService.shared().api();

    @Test
    void createsWithDefaultsAndReadsBack() {
        Reply created = api.post(
                PATH,
                "{'key': 'a.b_c-1', 'arms': ['acme/fast', 'Zürich 😀', 'x\\'); DROP TABLE arm; --'], 'tau': -380}");

        JsonNode experiment = created.expect(201);
        assertThat(experiment.path("alpha").asDouble()).isEqualTo(0.95);
        assertThat(experiment.path("policy").asString()).isEqualTo("cvar-ts-empirical");
        assertThat(experiment.path("riskMeasure").asString()).isEqualTo("cvar");
        assertThat(experiment.path("arms").valueStream().map(JsonNode::asString))
                .containsExactly("acme/fast", "Zürich 😀", "x\"); DROP TABLE arm; --");
        assertThat(experiment.path("warnings")).isEmpty();
        assertThat(api.get(created.header("Location")).expect(200)).isEqualTo(experiment);
    }

    @Test
    void theSameDefinitionIsARepeatAndAnotherAConflict() {
        String body =
                "{'key': 'twice', 'arms': ['a'], 'tau': 1, 'truth': {'a': {'mean': 0.1, 'stdDev': 2}}, 'lossTimeout': 'PT1H', 'timeoutLoss': 5}";

        assertThat(Together.run(8, index -> api.post(PATH, body).status()))
                .containsOnlyOnce(201)
                .containsOnly(200, 201);
        api.post(PATH, body.replace("'tau': 1", "'tau': 1.0, 'alpha': 0.95")).expect(200);
        api.post(PATH, body.replace("'tau': 1", "'tau': 2")).expectProblem(409, "experiment-exists");
        api.post(PATH, body.replace("'tau': 1", "'tau': 1, 'seed': -1")).expectProblem(409, "experiment-exists");
    }

    @ParameterizedTest
    @ValueSource(strings = {"0", "-1", "18446744073709551615", "-123456789012345678901234567890"})
    void anyIntegerIsASeed(String seed) {
        Trial trial = api.create("'arms': ['a'], 'tau': 1, 'seed': " + seed);

        assertThat(trial.get("").expect(200).path("seed").toString()).isEqualTo(seed);
    }

    @Test
    void helpsWithAMisunderstoodAlpha() {
        assertThat(api.post(PATH, "{'arms': ['a'], 'tau': 1, 'alpha': 95}").expectInvalid("/alpha"))
                .contains("send 0.95");
        assertThat(api.post(PATH, "{'arms': ['a'], 'tau': 1, 'alpha': 0.05}")
                        .expect(201)
                        .at("/warnings/0")
                        .asString())
                .contains("worst 5%", "0.95");
    }

    @Test
    void thePapersPolicyDefaultsToThePapersMeasure() {
        assertThat(api.create("'arms': ['a'], 'tau': 1, 'policy': 'cvar-ts-paper'")
                        .status()
                        .path("riskMeasure")
                        .asString())
                .isEqualTo("cvar-paper");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'tau': 1                                                  | /arms
            'arms': ['a']                                             | /tau
            'arms': ['a'], 'tau': null                                | /tau
            'arms': ['a'], 'tau': '1'                                 | /tau
            'arms': ['a'], 'tau': 1e999                               | /tau
            'arms': ['a'], 'tau': 1, 'tau': 2                         | /tau
            'arms': [], 'tau': 1                                      | /arms
            'arms': 'a', 'tau': 1                                     | /arms
            'arms': ['a', 'a'], 'tau': 1                              | /arms/1
            'arms': [''], 'tau': 1                                    | /arms/0
            'arms': [1], 'tau': 1                                     | /arms/0
            'arms': ['a\\u0000'], 'tau': 1                            | /arms/0
            'arms': ['\\ud800'], 'tau': 1                             | /arms/0
            'arms': ['a'], 'tau': 1, 'budget': 1                      | /budget
            'arms': ['a'], 'tau': 1, 'key': '-a'                      | /key
            'arms': ['a'], 'tau': 1, 'alpha': 1                       | /alpha
            'arms': ['a'], 'tau': 1, 'seed': 1.5                      | /seed
            'arms': ['a'], 'tau': 1, 'policy': 'rc-lcb'               | /policy
            'arms': ['a'], 'tau': 1, 'rho': 1                         | /rho
            'arms': ['a'], 'tau': 1, 'riskMeasure': 'entropic'        | /gamma
            'arms': ['a'], 'tau': 1, 'truth': {}                      | /truth/a
            'arms': ['a'], 'tau': 1, 'truth': {'b/c': {}}             | /truth/b~1c
            'arms': ['a'], 'tau': 1, 'truth': {'a': {'mean': 1}}      | /truth/a/stdDev
            'arms': ['a'], 'tau': 1, 'halfLife': 0                    | /halfLife
            'arms': ['a'], 'tau': 1, 'lossTimeout': 'PT1S'            | /timeoutLoss
            'arms': ['a'], 'tau': 1, 'lossTimeout': '1s', 'timeoutLoss': 1 | /lossTimeout
            'arms': ['a'], 'tau': 1, 'lossRange': {'min': 2, 'max': 1} | /lossRange
            'arms': ['a'], 'tau': 1, 'sticky': 'true'                 | /sticky
            """)
    void refusesABadFieldAndPointsAtIt(String fields, String pointer) {
        api.post(PATH, "{" + fields + "}").expectInvalid(pointer);
    }

    @Test
    void takesAThousandArmsOf128CharactersAndNoMore() {
        List<String> arms = IntStream.range(1000, 2001)
                .mapToObj(arm -> arm + "😀".repeat(124))
                .toList();

        api.post(PATH, Map.of("arms", arms, "tau", 1)).expectInvalid("/arms");
        api.post(PATH, Map.of("arms", List.of("x".repeat(129)), "tau", 1)).expectInvalid("/arms/0");
        Trial trial = new Trial(
                api,
                api.post(PATH, Map.of("arms", arms.subList(0, 1000), "tau", 1))
                        .expect(201)
                        .path("key")
                        .asString());
        assertThat(trial.play(2100, 1000, arm -> arm.equals(arms.get(7)) ? 0 : 2)
                        .subList(2000, 2100))
                .contains(arms.get(7));
        assertThat(trial.status().path("recommendedArm").asString()).isEqualTo(arms.get(7));
        api.delete(trial.path()).expect(204);
    }

    @Test
    void listsInPagesByKey() {
        IntStream.range(0, 5).forEach(index -> api.create("'key': 'zzz-" + index + "', 'arms': ['a'], 'tau': 1"));

        JsonNode first = api.get(PATH + "?limit=3&cursor=zzz").expect(200);
        JsonNode last = api.get(
                        PATH + "?limit=2&cursor=" + first.path("nextCursor").asString())
                .expect(200);

        assertThat(first.findValuesAsString("key")).containsExactly("zzz-0", "zzz-1", "zzz-2");
        assertThat(last.findValuesAsString("key")).containsExactly("zzz-3", "zzz-4");
        assertThat(last.path("nextCursor").isNull()).isTrue();
        assertThat(api.get(PATH + "?limit=ten").expectProblem(400, "invalid-request"))
                .contains("limit");
        assertThat(api.get(PATH + "?cursor=%00").expectProblem(400, "invalid-request"))
                .contains("cursor");
    }

    @Test
    void aDeletedExperimentLeavesNothingBehindAndItsIdsMatchNoOther() {
        String fields = "'key': 'reborn', 'arms': ['a'], 'tau': 1, 'sticky': true";
        Trial trial = api.create(fields);
        JsonNode old = trial.with("Idempotency-Key", "k").decide("{'subject': 's'}");
        JdbcTemplate jdbc = TestService.shared().database().jdbc();
        long id = jdbc.queryForObject("SELECT id FROM experiment WHERE key = 'reborn'", Long.class);

        api.delete(trial.path()).expect(204);

        api.delete(trial.path()).expectProblem(404, "experiment-not-found");
        trial.post("/decisions", null).expectProblem(404, "experiment-not-found");
        assertThat(api.create(fields)
                        .with("Idempotency-Key", "k")
                        .decide()
                        .path("round")
                        .asLong())
                .isEqualTo(1);
        trial.report(old, 1).expectProblem(404, "decision-not-found");
        trial.get("/decisions/" + old.path("id").asString()).expectProblem(404, "decision-not-found");
        for (String table : jdbc.queryForList(
                "SELECT table_name FROM information_schema.columns WHERE column_name = 'experiment_id'",
                String.class)) {
            await().atMost(Duration.ofMinutes(1))
                    .until(() -> jdbc.queryForObject(
                                    "SELECT count(*) FROM " + table + " WHERE experiment_id = ?", Long.class, id)
                            == 0);
        }
    }
}
