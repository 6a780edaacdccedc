package dev.tailbound.platform.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.support.Api;
import dev.tailbound.support.Reply;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Trial;
import java.io.ByteArrayInputStream;
import java.net.http.HttpRequest;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.NullSource;
import org.junit.jupiter.params.provider.ValueSource;

class RefusalsTest {
    private final Api api = TestService.shared().api();
    private final Trial trial = api.create("'arms': ['a'], 'tau': 1");
    private final String decisions = trial.path() + "/decisions";

    @AfterEach
    void nothingChanged() {
        assertThat(trial.status().path("decisions").asLong()).isZero();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{",
                "{'subject': }",
                "{} {}",
                "[]",
                "null",
                "3",
                "{'subject': NaN}",
                "{'subject': 'a',}",
                "{/* */}"
            })
    void malformedJson(String body) {
        assertThat(api.post(decisions, body).expectProblem(400, "invalid-request"))
                .doesNotContain("jackson", "Feature");
    }

    @Test
    void bytesThatAreNotUtf8() {
        byte[] body = "{\"subject\": \"Zürich\"}".getBytes(StandardCharsets.ISO_8859_1);

        assertThat(api.send("POST", decisions, "application/json", HttpRequest.BodyPublishers.ofByteArray(body))
                        .expectProblem(400, "invalid-request"))
                .contains("UTF-8");
    }

    @Test
    void deepNesting() {
        assertThat(api.post(decisions, "{'subject': " + "[".repeat(32) + "]".repeat(32) + "}")
                        .expectProblem(400, "invalid-request"))
                .contains("32 deep");
    }

    @ParameterizedTest
    @NullSource
    @ValueSource(strings = {"application/x-www-form-urlencoded", "text/plain", "multipart/form-data", "nonsense"})
    void theWrongContentType(String type) {
        assertThat(api.send("POST", decisions, type, HttpRequest.BodyPublishers.ofString("{}"))
                        .expectProblem(415, "unsupported-media-type"))
                .contains("application/json");
    }

    @Test
    void aBodyOverTenMegabytesWithOrWithoutALength() {
        byte[] body = (" ".repeat(11 << 20) + "{}").getBytes(UTF_8);

        api.send("POST", decisions, "application/json", HttpRequest.BodyPublishers.ofByteArray(body))
                .expectProblem(413, "body-too-large");
        api.send(
                        "POST",
                        decisions,
                        "application/json",
                        HttpRequest.BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(body)))
                .expectProblem(413, "body-too-large");
    }

    @Test
    void aBatchOverAThousand() {
        trial.post("/decisions/batch", "{'count': 1001}").expectInvalid("/count");
        trial.post("/decisions/batch", "{'count': 0}").expectInvalid("/count");
        trial.post("/decisions/batch", null).expectInvalid("/count");
        trial.post("/losses/batch", Map.of("losses", Collections.nCopies(1001, Map.of())))
                .expectInvalid("/losses");
    }

    @Test
    void whatTheFrameworkRefusesIsAProblemToo() {
        Api anywhere = api.unchecked();

        anywhere.get("/v1/nothing").expectProblem(404, "not-found");
        anywhere.get("/v1/experiments/a%20b/status").expectProblem(404, "experiment-not-found");
        anywhere.get("/v1/experiments/%00").expectProblem(400, "invalid-request");
        anywhere.with("Accept", "text/html").post(decisions, null).expectProblem(406, "not-acceptable");
        Reply put = anywhere.send("PUT", decisions, "{}");
        put.expectProblem(405, "method-not-allowed");
        assertThat(put.header("Allow")).contains("POST");
    }
}
