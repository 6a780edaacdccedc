package dev.tailbound.clients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.tailbound.support.Api;
import dev.tailbound.support.KeyedService;
import dev.tailbound.support.Trial;
import java.time.Duration;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Plays one of {@code clients/scenarios.json}, whose form {@code clients/README.md} describes. */
final class Scenario {
    private static final int PAST_LOSSES = 100;

    private final Driver driver;
    private final Network network;
    private final Trial trial;
    private final ObjectNode opening;
    private JsonNode token = Api.JSON.nullNode();
    private int calls;

    Scenario(JsonNode scenario, Driver driver, Network network) {
        ObjectNode definition = object("{'arms': ['a', 'b'], 'tau': 900, 'seed': 1}", scenario.path("experiment"));
        Api admin = KeyedService.as("admin").unchecked();
        this.driver = driver;
        this.network = network;
        this.trial = new Trial(
                admin,
                admin.post("/v1/experiments", definition)
                        .expect(201)
                        .path("key")
                        .asString());
        this.opening = object(
                "{'do': 'open', 'url': '%s', 'key': '%s', 'apiKey': 'client', 'fallback': ['a', 'b'], 'deadline': 20000, 'capacity': 10000}"
                        .formatted(network.url(), trial.key()),
                scenario.path("client"));
        opening.put("apiKey", KeyedService.key(opening.path("apiKey").asString()));
        driver.tell(opening);
    }

    private static ObjectNode object(String defaults, JsonNode others) {
        ObjectNode merged = (ObjectNode) Api.JSON.readTree(defaults.replace('\'', '"'));
        others.forEachEntry(merged::set);
        return merged;
    }

    void play(JsonNode step) {
        String kind = step.propertyNames().iterator().next();
        JsonNode value = step.path(kind);
        switch (kind) {
            case "do" -> command((ObjectNode) step.deepCopy());
            case "network" -> network.become(value.asString());
            case "patch" -> trial.patch(value.toString()).expect(200);
            case "history" ->
                value.forEachEntry((arm, loss) -> {
                    trial.importCsv("arm,loss\n" + (arm + "," + loss + "\n").repeat(PAST_LOSSES))
                            .expect(200);
                    calls += PAST_LOSSES;
                });
            case "status" -> check(value, flushed("/status"));
            case "log" -> check(value, flushed("/decisions").path("decisions"));
            case "decisionRequests" ->
                assertThat(network.decisionRequests())
                        .isBetween(value.get(0).asInt(), value.get(1).asInt());
            case "requests" ->
                assertThat(network.requests())
                        .isBetween(value.get(0).asInt(), value.get(1).asInt());
            case "eventually" ->
                await().atMost(Duration.ofMinutes(1)).untilAsserted(() -> check(value, trial.status()));
            case "untilDecided" -> untilDecided(value);
            case "countedOnce" -> {
                JsonNode status = flushed("/status");
                assertThat(status.path("losses").asInt()
                                + status.path("imported").asInt())
                        .isEqualTo(calls);
            }
            default -> throw new IllegalArgumentException(kind);
        }
    }

    private void command(ObjectNode command) {
        command.putIfAbsent("token", token);
        if (command.has("apiKey")) {
            command.put("apiKey", KeyedService.key(command.path("apiKey").asString()));
        }
        JsonNode answer = driver.tell(command.path("do").asString().equals("open") ? opening : command);
        token = answer.has("token") ? answer.path("token") : token;
        calls += command.path("calls").asInt(0);
        check(command.path("expect"), answer);
    }

    private void untilDecided(JsonNode arms) {
        int before = flushed("/status").path("losses").asInt();
        await().atMost(Duration.ofMinutes(1)).until(() -> {
            command(object(
                    "{'do': 'run', 'calls': 1}", Api.JSON.createObjectNode().set("arms", arms)));
            return flushed("/status").path("losses").asInt() > before;
        });
    }

    private JsonNode flushed(String route) {
        assertThat(driver.tell("{'do': 'flush', 'millis': 60000}")
                        .path("flushed")
                        .asBoolean())
                .isTrue();
        return trial.get(route).expect(200);
    }

    private static void check(JsonNode expected, JsonNode whole) {
        expected.forEachEntry((pointer, wanted) -> {
            JsonNode found = whole.at(pointer);
            String where = pointer + " of " + whole;
            if (wanted.isArray() || wanted.isNumber()) {
                assertThat(found.asDouble(Double.NaN))
                        .as(where)
                        .isBetween(
                                wanted.path(0).asDouble(wanted.asDouble(0)),
                                wanted.path(1).asDouble(wanted.asDouble(0)));
            } else if (wanted.isString()) {
                assertThat(found.asString("")).as(where).contains(wanted.asString());
            } else {
                assertThat(found).as(where).isEqualTo(wanted);
            }
        });
    }
}
