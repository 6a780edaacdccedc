package dev.tailbound.platform.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.support.Api;
import dev.tailbound.support.Contract;
import dev.tailbound.support.Examples;
import dev.tailbound.support.KeyedService;
import dev.tailbound.support.Reply;
import dev.tailbound.support.Simulation;
import java.net.http.HttpRequest;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

class MutatedRequestsTest {
    private static final List<String> VALUES = List.of(
            "null",
            "true",
            "0",
            "-1",
            "-0.0",
            "1e999",
            "1e-999",
            "1e100",
            "99999999999999999999999",
            "0.5",
            "\"\"",
            "\"NaN\"",
            "\"\\u0000\"",
            "\"\\ud800\"",
            "\"" + "x".repeat(300) + "\"",
            "[]",
            "[null]",
            "[[]]",
            "{}",
            "{\"a\":{}}",
            "\"acme/fast\"",
            "[\"acme/fast\"]",
            "\"PT1S\"");
    private static final List<String> NAMES = List.of(
            "seed",
            "truth",
            "halfLife",
            "lossRange",
            "lossTimeout",
            "timeoutLoss",
            "sticky",
            "rho",
            "gamma",
            "policy",
            "alpha",
            "arms",
            "pinnedArm",
            "eligibleArms",
            "subject",
            "samples",
            "marabC",
            "~/",
            "");
    private static final List<String> URL_PARTS = List.of(
            "%00",
            "%ff",
            "%2F",
            "..",
            ";a",
            "-1",
            "9".repeat(30),
            "0".repeat(32),
            "f".repeat(32),
            "%F0%9F%98%80",
            "'",
            "x".repeat(9000));
    private static final List<String> HEADERS =
            List.of("Accept", "If-Match", "If-None-Match", "If-Modified-Since", "Idempotency-Key", "Origin", "Range");
    private static final List<String> HEADER_VALUES = List.of(
            "",
            "\"",
            "*",
            "W/",
            "text/csv",
            "a/b;q=x",
            "*/*;charset=nope",
            "text/*",
            "http://[",
            "http://a:b",
            "é\t",
            "bytes=9-1",
            "application/json;charset=nope",
            "text/csv;charset=utf-16",
            "multipart/form-data",
            "application/x-www-form-urlencoded");

    private final Random random = new Random(1);
    private final Api admin = KeyedService.as("admin").unchecked();

    @Test
    void noRouteEverAnswersWithAServerError() {
        Examples examples = new Examples(admin, "mutated");
        Set<Integer> seen = new TreeSet<>();
        for (Contract.Route route : Examples.routesWithDeletionsLast()) {
            for (int attempt = 0; attempt < (Examples.type(route) == null ? 40 : 200); attempt++) {
                Reply reply = sendMutated(examples, route);
                assertThat(reply.status())
                        .as("%s, attempt %d: %s", route, attempt, reply.body())
                        .isLessThan(500);
                if (reply.status() >= 400) {
                    assertThat(reply.header("Content-Type"))
                            .as("%s, attempt %d", route, attempt)
                            .contains("json");
                }
                if (reply.status() == 202) {
                    new Simulation(admin, reply.json().path("id").asString()).delete();
                }
                seen.add(reply.status());
            }
        }
        assertThat(seen).contains(200, 201, 202, 400, 404, 406, 415);
    }

    private Reply sendMutated(Examples examples, Contract.Route route) {
        Api api = admin;
        String path = examples.path(route);
        String type = Examples.type(route);
        byte[] body = examples.body(route).getBytes(UTF_8);
        switch (random.nextInt(body.length == 0 ? 3 : 10)) {
            case 0 ->
                path = route.path()
                        .replace("{key}", random.nextBoolean() ? "mutated" : any(URL_PARTS))
                        .replace("{id}", any(URL_PARTS));
            case 1 ->
                path += "?" + any(List.of("limit", "cursor", "afterRound", "afterSequence", "decimal", "%00")) + "="
                        + any(URL_PARTS);
            case 2 -> api = api.with(any(HEADERS), any(HEADER_VALUES));
            case 3 -> type = any(HEADER_VALUES);
            case 4 -> body[random.nextInt(body.length)] = (byte) random.nextInt();
            case 5 -> body = Arrays.copyOf(body, random.nextInt(body.length + 3));
            default -> {
                String example = examples.body(route);
                body = ("text/csv".equals(type) ? withAnotherCell(example) : withAnotherValue(example)).getBytes(UTF_8);
            }
        }
        return api.send(route.method(), path, type, HttpRequest.BodyPublishers.ofByteArray(body));
    }

    private String withAnotherCell(String csv) {
        MatchResult cell =
                any(Pattern.compile("[^,\\n]+").matcher(csv).results().toList());
        return csv.substring(0, cell.start()) + any(VALUES) + csv.substring(cell.end());
    }

    /** Replaces a value anywhere in the body, or adds a field. */
    private String withAnotherValue(String json) {
        JsonNode root = Api.JSON.readTree(json);
        JsonNode parent = any(containers(root).toList());
        if (parent instanceof ObjectNode object) {
            object.put(
                    object.isEmpty() || random.nextInt(3) == 0 ? any(NAMES) : any(List.copyOf(object.propertyNames())),
                    "MUTATED");
        } else {
            ((ArrayNode) parent).set(random.nextInt(parent.size()), "MUTATED");
        }
        return root.toString().replace("\"MUTATED\"", any(VALUES));
    }

    private static Stream<JsonNode> containers(JsonNode node) {
        return node.isContainer()
                ? Stream.concat(Stream.of(node), node.valueStream().flatMap(MutatedRequestsTest::containers))
                : Stream.empty();
    }

    private <T> T any(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
