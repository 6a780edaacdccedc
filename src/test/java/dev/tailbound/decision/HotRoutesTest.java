package dev.tailbound.decision;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.tailbound.support.Api;
import dev.tailbound.support.KeyedService;
import dev.tailbound.support.Reply;
import dev.tailbound.support.TestDatabase;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Trial;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationHandler;
import io.micrometer.observation.ObservationRegistry;
import java.net.http.HttpRequest;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.http.server.observation.ServerRequestObservationContext;
import org.springframework.web.servlet.HandlerMapping;
import tools.jackson.databind.JsonNode;

class HotRoutesTest {
    private static final String SHORT_WAY = "application/json";
    private static final String SPRINGS_WAY = "application/json, */*";

    /** What callers and operators saw of some requests. */
    private record Seen(List<String> replies, Map<String, Long> countsBySeries) {}

    private final AtomicInteger dispatched = new AtomicInteger();

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void bothWaysGiveTheSameRepliesHeadersAndMetrics(boolean hasKeys) {
        try (TestService service = TestService.start(
                TestDatabase.create(),
                "management.observations.key-values.region=eu",
                "management.observations.http.server.requests.name=requests",
                "tailbound.trust-forwarded-headers=true",
                "tailbound.cors-origins=" + KeyedService.ORIGIN,
                "tailbound.api-keys="
                        + (hasKeys
                                ? "admin:" + KeyedService.key("admin") + ",reader:" + KeyedService.key("reader")
                                : ""))) {
            countDispatches(service);

            Seen shortWay = play(service, SHORT_WAY);
            int dispatchedByTheShortWay = dispatched.getAndSet(0);
            Seen springsWay = play(service, SPRINGS_WAY);

            assertThat(dispatchedByTheShortWay).isLessThan(dispatched.get() - 10);
            assertThat(shortWay.replies()).containsExactlyElementsOf(springsWay.replies());
            assertThat(shortWay.countsBySeries()).isEqualTo(springsWay.countsBySeries());
            assertThat(shortWay.countsBySeries().keySet())
                    .allMatch(series -> series.contains("region=eu"))
                    .anyMatch(series ->
                            series.contains("status=201") && series.contains("uri=/v1/experiments/{key}/losses"));
        }
    }

    @Test
    void aCallerThatCannotReadJsonGetsNoDecision() {
        Trial trial = TestService.shared().api().create("'arms': ['a'], 'tau': 1");

        trial.with("Accept", "text/html").post("/decisions", Map.of()).expectProblem(406, "not-acceptable");

        assertThat(trial.status().path("decisions").asInt()).isZero();
    }

    private Seen play(TestService service, String accept) {
        Api admin = service.api().unchecked().with("Accept", accept).with("X-API-Key", KeyedService.key("admin"));
        Map<String, Long> counts = counts(service);

        Trial trial = admin.create("'key': 'both', 'arms': ['Zürich'], 'tau': 1");
        Reply made = trial.post("/decisions", null);
        JsonNode decision = made.expect(201);
        List<Reply> replies = List.of(
                made,
                trial.post("/decisions/batch", "{'count': 2, 'fallbacks': 1}"),
                trial.report(decision, 1),
                trial.report(decision, 1),
                trial.report(decision, 2),
                trial.post("/losses/batch", Map.of("losses", List.of(Trial.loss(decision, 1), Map.of()))),
                trial.post("/decisions?unused=1", "{}"),
                trial.post("/decisions/batch", "{'count': 0}"),
                trial.post("/losses", "{"),
                admin.send("POST", trial.path() + "/losses", "text/plain", HttpRequest.BodyPublishers.ofString("1")),
                new Trial(admin, "absent").post("/decisions", null),
                trial.with("Idempotency-Key", "").post("/decisions", null),
                trial.with("X-API-Key", "wrong").post("/decisions", null),
                trial.with("X-API-Key", KeyedService.key("reader")).post("/decisions", null),
                trial.with("Origin", KeyedService.ORIGIN).post("/decisions", null),
                trial.with("X-Forwarded-Host", "elsewhere.example").post("/decisions", null),
                trial.with("X-Forwarded-Prefix", "/tools").post("/decisions/batch", "{}"),
                admin.delete(trial.path()));

        // A request is counted only after its reply has been sent.

        await().until(() -> total(counts(service)) == total(counts) + replies.size() + 1);
        Map<String, Long> added = counts(service);
        counts.forEach((series, before) -> added.merge(series, -before, Long::sum));
        return new Seen(replies.stream().map(HotRoutesTest::describe).toList(), added);
    }

    /** It leaves out the date and the random part of each decision's id. */
    private static String describe(Reply reply) {
        Map<String, List<String>> headers = new TreeMap<>(reply.headers().map());
        headers.keySet().removeIf("date"::equalsIgnoreCase);
        return reply.status() + " " + headers + " " + reply.body().replaceAll("\"[0-9a-f]{16}([0-9a-f]{16})\"", "$1");
    }

    private static Map<String, Long> counts(TestService service) {
        Map<String, Long> counts = new TreeMap<>();
        service.context()
                .getBean(MeterRegistry.class)
                .find("requests")
                .timers()
                .forEach(timer -> counts.put(timer.getId().getTags().toString(), timer.count()));
        return counts;
    }

    private static long total(Map<String, Long> counts) {
        return counts.values().stream().mapToLong(count -> count).sum();
    }

    private void countDispatches(TestService service) {
        service.context()
                .getBean(ObservationRegistry.class)
                .observationConfig()
                .observationHandler(new ObservationHandler<ServerRequestObservationContext>() {
                    @Override
                    public boolean supportsContext(Observation.Context context) {
                        return context instanceof ServerRequestObservationContext;
                    }

                    @Override
                    public void onStop(ServerRequestObservationContext request) {
                        if (request.getCarrier().getAttribute(HandlerMapping.BEST_MATCHING_HANDLER_ATTRIBUTE) != null) {
                            dispatched.incrementAndGet();
                        }
                    }
                });
    }
}
