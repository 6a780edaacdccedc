package dev.tailbound.decision;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.tailbound.platform.database.Transactions;
import dev.tailbound.state.StateStore;
import dev.tailbound.support.Api;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Trial;
import java.util.Collections;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class LimitsTest {
    private static final String THREE =
            "'arms': ['a', 'b', 'c'], 'tau': 900, 'lossTimeout': 'PT1H', 'timeoutLoss': 5000";

    private final Api api = TestService.shared().api();
    private final ToDoubleFunction<String> healthy = Trial.gaussians(1, 200, 20, 300, 20, 400, 20, 500, 20, 600, 20);

    private Trial informed(String fields) {
        Trial trial = api.create(fields);
        trial.importCsv("arm,loss\n"
                        + IntStream.range(0, 600)
                                .mapToObj(row -> "abc".substring(row % 3, row % 3 + 1))
                                .map(arm -> arm + "," + healthy.applyAsDouble(arm))
                                .collect(Collectors.joining("\n")))
                .expect(200);
        return trial;
    }

    private static int mostInAnyThousand(List<String> arms, String arm) {
        return IntStream.rangeClosed(0, arms.size() - 1000)
                .map(from -> Collections.frequency(arms.subList(from, from + 1000), arm))
                .max()
                .orElseThrow();
    }

    private static String safeguard(JsonNode decision) {
        return decision.path("safeguard").asString("");
    }

    @Test
    void theBestThreeOfFiveFillUpAndNonePassesItsShare() {
        Trial trial = api.create("'arms': ['a', 'b', 'c', 'd', 'e'], 'tau': 900, 'limits': {"
                + Stream.of("a", "b", "c", "d", "e")
                        .map(arm -> "'" + arm + "': {'maxShare': 0.3}")
                        .collect(Collectors.joining(", "))
                + "}");

        List<String> arms = trial.play(4000, 100, healthy);

        assertThat(List.of("a", "b", "c", "d", "e"))
                .allSatisfy(arm -> assertThat(mostInAnyThousand(arms, arm)).isLessThanOrEqualTo(315));
        assertThat(List.of("a", "b", "c"))
                .allSatisfy(arm ->
                        assertThat(Trial.share(arms.subList(2000, 4000), arm)).isGreaterThan(0.29));
    }

    @Test
    void twoReplicasThatRaceKeepEveryLimit() {
        Trial trial = informed(
                THREE + ", 'limits': {'a': {'maxInFlight': 7}, 'b': {'maxRate': {'calls': 25, 'per': 'P1D'}}}");
        trial.post("/observations", "{'observations': [{'arm': 'b', 'loss': 300}]}")
                .expect(200);
        List<Trial> replicas = List.of(trial, trial.on(TestService.replica().api()));

        List<String> arms = IntStream.range(0, 40)
                .parallel()
                .mapToObj(call -> replicas.get(call % 2)
                        .post("/decisions/batch", "{'count': 3, 'segment': 's" + call % 3 + "'}")
                        .expect(201))
                .flatMap(reply -> reply.findValuesAsString("arm").stream())
                .toList();

        assertThat(Collections.frequency(arms, "a")).isEqualTo(7);
        assertThat(Collections.frequency(arms, "b")).isEqualTo(24);
    }

    @Test
    void aFullArmIsNoFallbackAndNoFlagAndWithNoRoomAtAllThereIsStillADecision() {
        Trial trial = informed(THREE + ", 'limits': {'a': {'maxInFlight': 1}}");
        JsonNode first = trial.decide();

        JsonNode second = trial.decide("{'fallbacks': 2}");
        assertThat(List.of(Trial.arm(first), Trial.arm(second), safeguard(second)))
                .containsExactly("a", "b", "limit");
        assertThat(second.path("fallbacks").toString()).isEqualTo("[\"c\"]");
        assertThat(api.post("/ofrep/v1/evaluate/flags/" + trial.key(), "{}")
                        .expect(200)
                        .path("value")
                        .asString())
                .isEqualTo("b");

        JsonNode forced = trial.decide("{'eligibleArms': ['a']}");
        assertThat(safeguard(forced)).isEqualTo("over-limit");
        assertThat(trial.status().findValuesAsString("code")).containsExactly("over-limit");
        trial.reportAll(List.of(first, forced), healthy);
        assertThat(trial.status().path("attention")).isEmpty();
        assertThat(Trial.arm(trial.decide())).isEqualTo("a");
    }

    @Test
    void aPinOverridesALimitAndALimitMovesASubjectForThatCallOnly() {
        Trial trial = informed(THREE + ", 'sticky': true, 'limits': {'a': {'maxInFlight': 1}}");
        JsonNode first = trial.decide("{'subject': 'x'}");

        JsonNode moved = trial.decide("{'subject': 'x'}");
        trial.report(first, 200).expect(201);
        JsonNode back = trial.decide("{'subject': 'x'}");
        trial.patch("{'pinnedArm': 'a'}").expect(200);

        assertThat(List.of(Trial.arm(moved), safeguard(moved))).containsExactly("b", "limit");
        assertThat(List.of(Trial.arm(back), back.path("reason").asString())).containsExactly("a", "sticky");
        assertThat(Trial.arm(trial.decide())).isEqualTo("a");
    }

    @Test
    void aMinimumYieldsInAnOutageAndResumesWithoutABurst() {
        Trial trial = informed(THREE + ", 'limits': {'c': {'minShare': 0.2}}");

        List<String> before = trial.play(1000, 50, healthy);
        List<String> during = trial.play(1000, 20, arm -> arm.equals("c") ? 9000 : healthy.applyAsDouble(arm));
        List<String> after = trial.play(3000, 50, healthy);

        assertThat(Trial.share(before, "c")).isBetween(0.195, 0.21);
        assertThat(Trial.share(during, "c")).isLessThan(0.03);
        assertThat(mostInAnyThousand(after, "c")).isBetween(195, 215);
    }

    @Test
    void aMinimumIsNotWhatABulkEvaluationAdvises() {
        Trial trial = informed(THREE + ", 'limits': {'c': {'minShare': 1}}");

        assertThat(Trial.arm(trial.decide())).isEqualTo("c");
        assertThat(TestService.shared()
                        .context()
                        .getBean(Transactions.class)
                        .read(() -> TestService.shared()
                                .context()
                                .getBean(StandingArms.class)
                                .find(
                                        TestService.shared()
                                                .context()
                                                .getBean(StateStore.class)
                                                .load(trial.key()),
                                        new Decide(1, null, null, null, null, null))))
                .hasValueSatisfying(standing -> assertThat(standing.arm()).isEqualTo("a"));
    }

    @Test
    void aRateFreesUpWithTime() {
        Trial trial = informed(THREE + ", 'limits': {'a': {'maxRate': {'calls': 3, 'per': 'PT1S'}}}");

        assertThat(trial.decideMany(10))
                .filteredOn(made -> Trial.arm(made).equals("a"))
                .hasSize(3);
        await().until(() -> Trial.arm(trial.decide()).equals("a"));
    }

    @Test
    void aPatchMergesByArmAndByField() {
        Trial trial = api.create(THREE + ", 'limits': {'a': {'maxInFlight': 2}, 'b': {'minShare': 0.1}}");

        assertThat(trial.patch("{'limits': {'a': {'maxShare': 0.5}, 'b': null}}")
                        .expect(200)
                        .path("limits")
                        .toString())
                .isEqualTo("{\"a\":{\"maxInFlight\":2,\"maxShare\":0.5}}");
        assertThat(trial.patch("{'lossTimeout': null}")
                        .expect(400)
                        .path("detail")
                        .asString())
                .contains("needs a lossTimeout");
        assertThat(trial.patch("{'arms': ['a']}").expect(400).path("detail").asString())
                .contains("without an arm");
        assertThat(trial.patch("{'limits': null}").expect(200).path("limits").isNull())
                .isTrue();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            {'a': {'minShare': 0.6}, 'b': {'minShare': 0.6}} | adds up to 1.2
            {'a': {'maxShare': 0.4}, 'b': {'maxShare': 0.4}} | adds up to 0.8
            {'a': {'minShare': 0.6, 'maxShare': 0.5}}        | above the arm's maxShare
            {'a': {'maxInFlight': 3}}                        | needs a lossTimeout
            {'z': {'maxShare': 0.5}}                         | not one of the arms
            {'a': {'maxRate': {'calls': 1, 'per': 'P32D'}}}  | P31D
            """)
    void limitsThatCannotHoldAreRefusedWithTheCause(String limits, String cause) {
        assertThat(api.post("/v1/experiments", "{'arms': ['a', 'b'], 'tau': 1, 'limits': " + limits + "}")
                        .expect(400)
                        .path("detail")
                        .asString())
                .contains(cause);
    }
}
