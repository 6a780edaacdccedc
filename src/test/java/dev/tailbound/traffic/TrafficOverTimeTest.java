package dev.tailbound.traffic;

import static dev.tailbound.support.Trial.arm;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.awaitility.Awaitility.await;

import dev.tailbound.support.Api;
import dev.tailbound.support.GeneratedLog;
import dev.tailbound.support.Ledger;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Trial;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.jdbc.core.JdbcTemplate;
import tools.jackson.databind.JsonNode;

class TrafficOverTimeTest {
    private static final Instant START = Instant.parse("2020-05-01T10:00:00Z");

    private final Api api = TestService.shared().api();
    private final JdbcTemplate jdbc = TestService.shared().database().jdbc();

    private static JsonNode minutes(Trial trial, int minutes, String more) {
        return trial.get("/traffic?from=" + START + "&to=" + START.plusSeconds(60L * minutes) + "&step=PT1M" + more)
                .expect(200);
    }

    @Test
    void everyFigureIsThatOfTheCallsThatWereMade() {
        Trial trial = api.create("'arms': ['a', 'b', 'c'], 'tau': 400, 'failureLoss': 1000,"
                + " 'baseline': {'share': 0.3, 'weights': {'a': 1, 'b': 1, 'c': 1}}");
        Ledger ledger = new Ledger(trial, jdbc);
        List<List<Ledger.Call>> byMinute = List.of(
                ledger.play(START, 200, "none"),
                ledger.play(START.plusSeconds(119), 100, "a"),
                List.of(),
                ledger.play(START.plusSeconds(180), 300, "none"));
        ledger.play(START.plusSeconds(240), 20, "none");

        JsonNode traffic = minutes(trial, 4, "");

        assertThat(traffic.path("sampled").asBoolean()).isFalse();
        assertThat(traffic.path("steps")).hasSize(4);
        for (int minute : List.of(0, 1, 3)) {
            JsonNode step = traffic.path("steps").get(minute);
            List<Ledger.Call> calls = byMinute.get(minute);
            assertThat(Instant.parse(step.path("at").asString())).isEqualTo(START.plusSeconds(60L * minute));
            assertFigures(step, calls);
            assertThat(step.path("risk").asDouble()).isCloseTo(Ledger.worstTwentieth(calls), within(1e-9));
            assertThat(step.path("arms").findValuesAsString("key")).containsExactly("a", "b", "c");
            for (JsonNode arm : step.path("arms")) {
                List<Ledger.Call> own = Ledger.ofArm(calls, arm.path("key").asString());
                assertFigures(arm, own);
                assertThat(arm.at("/safeguards/baseline").asLong())
                        .isEqualTo(own.stream()
                                .filter(call -> call.safeguard().equals("baseline"))
                                .count());
            }
        }
        assertThat(traffic.at("/steps/1/failureRate").asDouble()).isPositive();
        assertThat(traffic.at("/steps/2").toString()).isEqualTo("""
                {"at":"2020-05-01T10:02:00Z","decisions":0,"losses":0,"mean":null,"p95":null,"risk":null,"failureRate":null,"timeoutRate":null,"arms":[]}""");
    }

    private static void assertFigures(JsonNode shown, List<Ledger.Call> calls) {
        assertThat(shown.path("decisions").asInt()).isEqualTo(calls.size());
        assertThat(shown.path("mean").asDouble()).isCloseTo(Ledger.mean(calls), within(1e-9));
        assertThat(shown.path("failureRate").asDouble()).isEqualTo(Ledger.failureRate(calls));
        assertThat(shown.path("p95").isNull() ? null : shown.path("p95").asDouble())
                .isEqualTo(calls.size() < 20 ? null : Ledger.p95(calls));
    }

    @Test
    void theLastHourEndsWithTheLatestDecisionAndCountsThoseWithoutALoss() {
        Trial trial = api.create("'arms': ['a'], 'tau': 10");
        trial.report(trial.decide(Map.of("segment", "eu")), 4).expect(201);
        trial.report(trial.decide(), 8).expect(201);
        trial.cancel(trial.decide());
        assertThat(arm(trial.decide())).isEqualTo("a");

        JsonNode hour = trial.get("/traffic").expect(200);
        JsonNode whole = trial.get("/traffic?last=PT1H&step=PT1H").expect(200).at("/steps/0");
        JsonNode segment =
                trial.get("/traffic?last=PT1H&step=PT1H&segment=eu").expect(200).at("/steps/0");

        assertThat(hour.path("step").asString()).isEqualTo("PT30S");
        assertThat(hour.path("steps").size()).isBetween(120, 121);
        assertThat(Instant.parse(hour.at("/steps/0/at").asString()).toEpochMilli() % 30_000)
                .isZero();
        assertThat(decisions(hour)).isEqualTo(4);
        assertThat(List.of(whole.path("decisions").asInt(), whole.path("losses").asInt()))
                .containsExactly(4, 2);
        assertThat(whole.path("mean").asDouble()).isEqualTo(6);
        assertThat(segment.path("decisions").asInt()).isOne();
        assertThat(segment.path("mean").asDouble()).isEqualTo(4);
    }

    @Test
    void aCallThatHangsIsATimeoutAndNoFailure() {
        Trial trial = api.create("'arms': ['a'], 'tau': 10, 'lossTimeout': 'PT1H', 'timeoutLoss': 50");
        trial.report(trial.decide(), 4).expect(201);
        trial.decideMany(3);
        trial.patch("{'lossTimeout': 'PT0.1S'}").expect(200);
        await().atMost(Duration.ofSeconds(90))
                .until(() -> trial.status().path("timedOut").asInt() == 3);

        JsonNode step = trial.get("/traffic?last=PT1H&step=PT1H").expect(200).at("/steps/0");

        assertThat(step.path("timeoutRate").asDouble()).isEqualTo(0.75);
        assertThat(step.path("failureRate").asDouble()).isZero();
    }

    private static long decisions(JsonNode traffic) {
        return traffic.path("steps")
                .valueStream()
                .mapToLong(step -> step.path("decisions").asLong())
                .sum();
    }

    @Test
    void aLongLogIsSampledWithoutBiasAndItsQuietStepsStayExact() {
        GeneratedLog log = GeneratedLog.of(api, jdbc);
        Trial trial = log.trial();
        log.append(60_000, START, Duration.ofMinutes(1));
        log.append(100, START.plusSeconds(60), Duration.ofMinutes(1));

        JsonNode traffic = minutes(trial, 2, "");

        assertThat(traffic.path("sampled").asBoolean()).isTrue();
        assertThat(traffic.at("/steps/0/decisions").asInt()).isEqualTo(60_000);
        assertThat(traffic.at("/steps/0/arms/1/decisions").asInt()).isCloseTo(15_000, withinPercentage(3));
        assertThat(traffic.at("/steps/0/failureRate").asDouble()).isCloseTo(0.02, withinPercentage(15));
        assertThat(traffic.at("/steps/0/mean").asDouble()).isCloseTo(118, withinPercentage(3));
        assertThat(traffic.at("/steps/1/decisions").asInt()).isEqualTo(100);
        assertThat(traffic.at("/steps/1/mean").asDouble()).isCloseTo(118, within(1e-9));
    }

    @Test
    void decisionsThatWereDroppedAreNotCounted() {
        GeneratedLog log = GeneratedLog.of(api, jdbc);
        Trial trial = log.trial();
        log.append(3000, START, Duration.ofMinutes(3));
        jdbc.update("DELETE FROM decision WHERE experiment_id = ? AND round <= 1500 AND round <> 7", log.id());

        assertThat(minutes(trial, 3, "").path("steps").valueStream())
                .map(step -> step.path("decisions").asInt())
                .containsExactly(1, 500, 1000);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            last=1h                                            | last must be a duration
            last=-PT1H                                         | last must be a duration
            last=P99999999D                                    | last must be a duration
            step=PT0.5S                                        | step must be a duration
            last=PT1001S&step=PT1S                             | more than 1000 steps
            from=2020-05-01                                    | from must be a time
            to=%2B999999999-01-01T00:00:00Z                    | to must be a time
            last=PT1H&from=2020-05-01T10:00:00Z                | either as last
            from=2020-05-01T10:00:00Z&to=2020-05-01T10:00:00Z  | from must be before
            from=9000-01-01T00:00:00Z                          | before the present
            """)
    void aRangeThatMakesNoSenseIsRefusedWithItsCause(String query, String cause) {
        Trial trial = api.create("'arms': ['a'], 'tau': 1").on(api.unchecked());

        assertThat(trial.get("/traffic?" + query).expectProblem(400, "invalid-request"))
                .contains(cause);
    }

    @Test
    void aThousandStepsAndAnOffsetWithABarePlusAreAccepted() {
        Trial trial = api.create("'arms': ['a'], 'tau': 1").on(api.unchecked());

        assertThat(trial.get("/traffic?last=PT1000S&step=PT1S").expect(200).path("steps"))
                .hasSize(1000);
        assertThat(trial.get("/traffic?from=2020-05-01T12:00:00+02:00")
                        .expect(200)
                        .at("/steps/0/at")
                        .asString())
                .isEqualTo(START.toString());
    }
}
