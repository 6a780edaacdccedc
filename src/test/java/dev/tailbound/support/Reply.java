package dev.tailbound.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.http.HttpHeaders;
import tools.jackson.databind.JsonNode;

public record Reply(int status, HttpHeaders headers, String body) {
    public JsonNode json() {
        return Api.JSON.readTree(body);
    }

    public String header(String name) {
        return headers.firstValue(name).orElse(null);
    }

    public JsonNode expect(int expected) {
        assertThat(status).as(body).isEqualTo(expected);
        return json();
    }

    /** Checks that this is a problem of that type, and returns its detail. */
    public String expectProblem(int expected, String type) {
        JsonNode problem = expect(expected);
        assertThat(header("Content-Type")).startsWith("application/problem+json");
        assertThat(problem.path("type").asString()).as(body).isEqualTo("urn:tailbound:problem:" + type);
        return problem.path("detail").asString();
    }

    public String expectInvalid(String pointer) {
        String detail = expectProblem(400, "invalid-request");
        assertThat(json().at("/errors/0/pointer").asString("no pointer"))
                .as(body)
                .isEqualTo(pointer);
        return detail;
    }
}
