package dev.tailbound.ofrep;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import dev.openfeature.contrib.providers.ofrep.OfrepProvider;
import dev.openfeature.contrib.providers.ofrep.OfrepProviderOptions;
import dev.openfeature.sdk.Client;
import dev.openfeature.sdk.ErrorCode;
import dev.openfeature.sdk.FlagEvaluationDetails;
import dev.openfeature.sdk.ImmutableContext;
import dev.openfeature.sdk.OpenFeatureAPI;
import dev.tailbound.support.Api;
import dev.tailbound.support.KeyedService;
import dev.tailbound.support.Reply;
import dev.tailbound.support.TestDatabase;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Trial;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class OfrepTest {
    private static final String FLAGS = "/ofrep/v1/evaluate/flags";

    private final Api api = KeyedService.as("admin");
    private final Trial trial = api.create("'arms': ['a', 'b'], 'tau': 5, 'sticky': true");

    private Client sdk(String role) {
        OfrepProviderOptions options = OfrepProviderOptions.builder()
                .baseUrl(api.url())
                .headers(ImmutableMap.of("X-API-Key", ImmutableList.of(KeyedService.key(role))))
                .build();
        OpenFeatureAPI.getInstance().setProviderAndWait(role, OfrepProvider.constructProvider(options));
        return OpenFeatureAPI.getInstance().getClient(role);
    }

    @Test
    void evaluatingAFlagWithTheSdkMakesADecisionWhoseLossCanBeReported() {
        Client client = sdk("client");

        FlagEvaluationDetails<String> first =
                client.getStringDetails(trial.key(), "fallback", new ImmutableContext("user-1"));
        FlagEvaluationDetails<String> again =
                client.getStringDetails(trial.key(), "fallback", new ImmutableContext("user-1"));

        assertThat(List.of(first.getValue(), first.getVariant(), again.getValue()))
                .containsOnly("a");
        assertThat(List.of(first.getReason(), again.getReason())).containsExactly("SPLIT", "TARGETING_MATCH");
        String id = first.getFlagMetadata().getString("decisionId");
        trial.post("/losses", Map.of("decisionId", id, "loss", 1)).expect(201);
        assertThat(trial.get("/decisions/" + id).expect(200).path("subject").asString())
                .isEqualTo("user-1");
    }

    @Test
    void theSdkFallsBackOnErrors() {
        FlagEvaluationDetails<String> refused =
                sdk("wrong").getStringDetails(trial.key(), "fallback", new ImmutableContext("user-1"));

        assertThat(refused.getValue()).isEqualTo("fallback");
        assertThat(refused.getErrorMessage()).contains("authentication");
        assertThat(sdk("client").getStringDetails("none", "fallback").getErrorCode())
                .isEqualTo(ErrorCode.FLAG_NOT_FOUND);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "{ | PARSE_ERROR",
                "{'context': {}} | TARGETING_KEY_MISSING",
                "{'context': {'targetingKey': ''}} | TARGETING_KEY_MISSING",
                "{'context': 1} | INVALID_CONTEXT",
                "{'context': {'targetingKey': 1}} | INVALID_CONTEXT"
            })
    void errorsHaveTheProtocolsShape(String body, String code) {
        JsonNode error = api.post(FLAGS + "/" + trial.key(), body).expect(400);

        assertThat(error.path("errorCode").asString()).isEqualTo(code);
        assertThat(error.path("key").asString()).isEqualTo(trial.key());
    }

    @Test
    void bulkEvaluationGivesTheRecommendedArmAndMakesNoDecision() {
        // The entity tag covers every experiment, so no other test's may be there to time out meanwhile.
        try (TestService service = TestService.start(TestDatabase.create())) {
            checkBulkEvaluation(service.api());
        }
    }

    private static void checkBulkEvaluation(Api api) {
        Trial trial = api.create("'arms': ['a', 'b'], 'tau': 5, 'sticky': true");
        trial.importCsv("arm,loss\na,2\na,2\nb,1\nb,1").expect(200);

        Reply bulk = api.post(FLAGS, "{'context': {'targetingKey': 'user-1', 'plan': 'free'}}");

        assertThat(bulk.expect(200)
                        .path("flags")
                        .valueStream()
                        .filter(flag -> flag.path("key").asString().equals(trial.key()))
                        .map(flag -> flag.path("value").asString()))
                .containsExactly("b");
        api.with("If-None-Match", bulk.header("ETag")).post(FLAGS, "{}").expect(304);
        trial.patch("{'pinnedArm': 'a'}").expect(200);
        api.with("If-None-Match", bulk.header("ETag")).post(FLAGS, "{}").expect(200);
        assertThat(trial.status().path("decisions").asInt()).isZero();
    }

    @Test
    void bulkEvaluationHonoursTheContext() {
        trial.importCsv("arm,loss\na,2\na,2\nb,1\nb,1").expect(200);
        trial.decide("{'subject': 'kept', 'eligibleArms': ['a']}");

        assertThat(inBulk("'eligibleArms': ['a', 'of-another-experiment']")).containsExactly("a STATIC");
        assertThat(inBulk("'eligibleArms': ['of-another-experiment']")).isEmpty();
        assertThat(inBulk("'targetingKey': 'kept'")).containsExactly("a TARGETING_MATCH");
        assertThat(inBulk("'targetingKey': 'kept', 'eligibleArms': ['b']")).containsExactly("b STATIC");
        trial.patch("{'pinnedArm': 'b'}").expect(200);
        assertThat(inBulk("'eligibleArms': ['a']")).isEmpty();
        assertThat(trial.status().path("decisions").asInt()).isEqualTo(1);
    }

    private Stream<String> inBulk(String context) {
        return api.post(FLAGS, "{'context': {" + context + "}}")
                .expect(200)
                .path("flags")
                .valueStream()
                .filter(flag -> flag.path("key").asString().equals(trial.key()))
                .map(flag -> flag.path("value").asString() + " "
                        + flag.path("reason").asString());
    }

    @Test
    void whatCannotNameASegmentIsPassedOver() {
        Trial trial = TestService.shared().api().create("'arms': ['a'], 'tau': 1");
        for (String segment : List.of("['x', 'y']", "{'x': 1}", "''", "'" + "x".repeat(200) + "'", "7", "true")) {
            trial.api()
                    .post("/ofrep/v1/evaluate/flags/" + trial.key(), "{'context': {'segment': " + segment + "}}")
                    .expect(200);
        }
        KeyedService.as("reader")
                .post("/ofrep/v1/evaluate/flags", "{'context': {'segment': ['x']}}")
                .expect(200);

        assertThat(trial.get("/segments").expect(200).findValuesAsString("segment"))
                .containsExactly("7", "true");
    }
}
