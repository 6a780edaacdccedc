package dev.tailbound.releases;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.tailbound.bandit.world.Worlds;
import dev.tailbound.support.Api;
import dev.tailbound.support.HttpRouter;
import dev.tailbound.support.Simulation;
import dev.tailbound.support.Trial;
import java.net.http.HttpRequest.BodyPublishers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BooleanSupplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A little of everything that the service can store, and the requests that show whether it is all still there. */
final class SampleData {
    private static final String HISTORY = "{'observations': [{'arm': 'a', 'loss': -1.5}, {'arm': 'b', 'loss': 1e9}]}";

    private static final String OBSERVATIONS = "{'observations': [{'arm': 'b', 'loss': 2.5}]}";
    private static final String WITH_FALLBACKS = "{'segment': 'usual', 'fallbacks': 1}";
    private static final String FILE = "model;ms;cost;error;region\na;1,5;0,25;0;usual\nb;5,5;0,5;1;new\n";
    private static final String FILE_OPTIONS = "?armColumn=model&lossColumn=ms&segmentColumn=region";
    private static final List<String> SEGMENTS = List.of("usual", "=Zürich", "strict", "odd");

    private final Api api;
    private final Trial plain;
    private final Trial sticky;
    private final Trial guarded;
    private final Trial segmented;
    private final Trial routed;
    private final Trial crowded;
    private final List<Trial> trials = new ArrayList<>();
    private final JsonNode pending;
    private final JsonNode settled;

    SampleData(Api api) {
        this.api = api;
        plain = played("'key': 'plain', 'arms': ['a', 'b'], 'tau': 4", 150);
        settled = plain.decide();
        plain.report(settled, 0.1).expect(201);
        pending = plain.with("Idempotency-Key", "decision-1").decide();
        plain.with("Idempotency-Key", "import-1").post("/history", HISTORY).expect(200);

        sticky = played(
                "'key': 'sticky', 'arms': ['a', 'b', 'c'], 'tau': 9, 'sticky': true, 'halfLife': 20, 'policy': 'cvar-ts-gaussian', 'riskMeasure': 'entropic', 'gamma': 0.5, 'seed': 123456789012345678901234567890",
                20);
        sticky.patch("{'tau': 8, 'alpha': 0.9, 'arms': ['b', '=Zürich 😀', 'a']}")
                .expect(200);
        sticky.decide("{'subject': 'user 1', 'eligibleArms': ['b']}");

        played(
                        "'key': 'pinned', 'arms': ['a', 'b'], 'tau': -1, 'policy': 'cvar-ts-paper', 'truth': {'a': {'mean': 1, 'stdDev': 2}, 'b': {'mean': 2, 'stdDev': 0.5}}",
                        10)
                .patch("{'pinnedArm': 'b'}")
                .expect(200);

        Trial timed = played(
                "'key': 'timed', 'arms': ['a'], 'tau': 5, 'riskMeasure': 'mean-variance', 'rho': 2, 'lossTimeout': 'PT2S', 'timeoutLoss': 50, 'lossRange': {'min': -20, 'max': 50}",
                5);
        timed.decideMany(2);
        await().until(() -> timed.status().path("timedOut").asInt() == 2);
        played("'key': 'unused', 'arms': ['a'], 'tau': 0", 0);
        played("'key': 'bare', 'arms': ['a', 'b'], 'tau': 4, 'safeguards': false", 20);
        guarded = inAnOutage();
        segmented = withMetricsAndSegments();
        routed = withLimitsAndFailures();
        crowded = withALoadCurve();
        withArmsThatGiveNoAnswer();
        withFullSummaries();
        Trial heir = played(
                "'key': 'heir', 'arms': ['a', 'b'], 'tau': 9, 'minimize': 'cost', 'budgets': [{'metric': 'error', 'alpha': 0, 'tau': 0.1}]",
                0);
        heir.post("/evidence", segmented.get("/evidence").expect(200)).expect(200);
        heir.importCsv(FILE_OPTIONS, FILE.getBytes(UTF_8)).expect(200);
        api.send("POST", Simulation.PATH + "/backtests?tau=5", "text/csv", BodyPublishers.ofString(log(60)))
                .expect(202);
        Simulation.run(
                api,
                "{'arms': [{'key': 'a', 'mean': 1, 'stdDev': 1, 'changes': [{'round': 60, 'samples': [99]}], 'metrics': {'cost': {'mean': 1, 'stdDev': 0.1}}}, {'key': 'b', 'samples': [2, 3], 'metrics': {'cost': {'samples': [2]}}}], 'tau': 5, 'minimize': 'cost', 'safeguards': true, 'policies': ['cvar-ts-empirical'], 'horizon': 90, 'runs': 2, 'seed': 7}");

        Simulation.run(
                api,
                "{'arms': [{'key': 'a', 'mean': 1, 'stdDev': 1}, {'key': 'b', 'samples': [0, 0.5, 9]}], 'tau': 5, 'policies': ['cvar-ts-empirical', 'marab'], 'horizon': 8, 'runs': 3, 'feedbackDelay': 1, 'seed': 7}");
    }

    /** One arm has fallen and healed, and is down again. */
    private Trial inAnOutage() {
        Trial trial = played(
                "'key': 'guarded', 'arms': ['a', 'b', 'c'], 'tau': 12, 'seed': 1, 'sticky': true, 'unit': 'ms', 'description': '<b>Checkout</b>'",
                200);
        trial.decide("{'subject': 'kept', 'eligibleArms': ['a']}");
        trial.decide("{'subject': 'erased'}");
        trial.post("/erasures", "{'subject': 'erased'}").expect(200);
        ToDoubleFunction<String> healthy = Trial.gaussians(1, 1, 2, 2, 0.5, 3, 1);
        ToDoubleFunction<String> broken = arm -> arm.equals("a") ? 500 : healthy.applyAsDouble(arm);
        trial.play(20, 5, broken);
        trial.play(400, 5, healthy);
        trial.play(20, 5, broken);
        trial.cancel(trial.decide()).expect(204);
        trial.with("Idempotency-Key", "observe-1")
                .post("/observations", OBSERVATIONS)
                .expect(200);
        trial.post("/resets", "{'arms': ['c']}").expect(200);
        trial.patch("{'stickyFailover': true, 'halfLife': 5000, 'lossRange': {'max': 1000}}")
                .expect(200);
        assertThat(trial.get("/incidents").json().findValuesAsString("direction"))
                .containsExactly("worse", "better", "worse");
        return trial;
    }

    /** The segment "odd" has the arms the other way round, and so goes its own way. */
    private Trial withMetricsAndSegments() {
        Trial trial = played(
                "'key': 'segmented', 'arms': ['a', 'b'], 'tau': 9, 'seed': 1, 'minimize': 'cost', 'budgets': [{'metric': 'error', 'alpha': 0, 'tau': 0.1}], 'tauBySegment': {'strict': 2}, 'lossTimeout': 'PT2S', 'timeoutLoss': 8, 'timeoutMetrics': {'error': 1}",
                0);
        Random random = new Random(1);
        for (int pass = 0; pass < 10; pass++) {
            for (String segment : SEGMENTS) {
                List<?> losses = trial.post("/decisions/batch", Map.of("count", 10, "segment", segment))
                        .expect(201)
                        .path("decisions")
                        .valueStream()
                        .map(decision -> {
                            double loss = (Trial.arm(decision).equals("a") == segment.equals("odd") ? 5 : 1)
                                    + random.nextDouble();
                            return Map.of(
                                    "decisionId",
                                    decision.path("id"),
                                    "loss",
                                    loss,
                                    "metrics",
                                    Map.of("cost", loss / 10, "error", 0));
                        })
                        .toList();
                trial.post("/losses/batch", Map.of("losses", losses)).expect(200);
            }
        }
        trial.with("Idempotency-Key", "decision-2").decide(WITH_FALLBACKS);
        await().until(() -> trial.status().path("timedOut").asInt() > 0);
        // Or the decisions that a later release makes here could time out while it is being asked.
        trial.patch("{'lossTimeout': 'PT1H', 'budgets': [{'metric': 'error', 'alpha': 0, 'tau': 0.2}]}")
                .expect(200);
        assertThat(trial.get("/segments").json().findValuesAsString("mode")).contains("shared", "alone");
        return trial;
    }

    /** The limits depend on no clock within the life of a test. */
    private Trial withLimitsAndFailures() {
        Trial trial = played("""
        'key': 'routed', 'arms': ['a', 'b', 'c'], 'tau': 12, 'seed': 1, 'failureLoss': 40, 'lossTimeout': 'PT24H', 'timeoutLoss': 40,
        'limits': {'a': {'maxInFlight': 500, 'maxShare': 0.7}, 'b': {'maxRate': {'calls': 100000, 'per': 'PT1H'}}, 'c': {'minShare': 0.1}},
        'baseline': {'share': 0.3, 'weights': {'a': 1, 'b': 2}}""", 300);
        for (String outcome :
                List.of("'failed': true", "'failed': true, 'retryAfter': 0", "'abandoned': true, 'loss': 9")) {
            trial.post("/losses", "{'decisionId': " + trial.decide().path("id") + ", " + outcome + "}")
                    .expect(201);
        }
        trial.importCsv("?source=jmeter", "elapsed,label,success\n2,a,true\n1,b,false\n".getBytes(UTF_8))
                .expect(200);
        trial.report(trial.decide("{'segment': 'gone'}"), 1).expect(201);
        api.delete(trial.path() + "/segments?segment=gone").expect(204);
        return trial;
    }

    private Trial withALoadCurve() {
        Trial trial = played("'key': 'crowded', 'arms': ['a', 'b', 'c'], 'tau': 900", 0);
        Worlds.withBackups(Worlds::small).counting(0, 800).play(new HttpRouter(trial), HttpRouter.BATCH, 1);
        assertThat(trial.armStatus("a").path("loadCurve")).isNotEmpty();
        return trial;
    }

    /** One arm refuses its calls, one has its decisions cancelled, and the third gets some calls that only it can take. */
    private void withArmsThatGiveNoAnswer() {
        Trial trial = played("'key': 'resting', 'arms': ['a', 'b', 'c'], 'tau': 12, 'seed': 1", 200);
        for (int call = 0; call < 250; call++) {
            JsonNode decision = trial.decide();
            switch (Trial.arm(decision)) {
                case "a" ->
                    trial.post("/losses", Map.of("decisionId", decision.path("id"), "failed", true, "retryAfter", 0))
                            .expect(201);
                case "b" -> trial.cancel(decision).expect(204);
                default -> trial.report(decision, 3).expect(201);
            }
        }
        trial.report(trial.decide("{'eligibleArms': ['c']}"), 4).expect(201);
        assertThat(trial.status().findValuesAsString("health")).containsExactly("refusing", "unused", "steady");
    }

    /** An experiment without safeguards must keep its sequence also where those with them take a cheaper draw. */
    private void withFullSummaries() {
        played("'key': 'informed', 'arms': ['a', 'b'], 'tau': 9, 'seed': 1, 'safeguards': false", 0)
                .importCsv(log(1200))
                .expect(200);
    }

    /** Its two arms are alike. */
    private static String log(int rows) {
        Random random = new Random(1);
        return IntStream.range(0, rows)
                .mapToObj(row -> (row % 2 == 0 ? "a," : "b,") + (2 + random.nextGaussian()))
                .collect(joining("\n", "arm,loss\n", "\n"));
    }

    /** It stays busy, so that a dump at this moment has patches. */
    void playUntil(BooleanSupplier isPatched) {
        await().atMost(Duration.ofMinutes(1)).pollInterval(Duration.ofMillis(1)).until(() -> {
            crowded.play(5, 1, arm -> 300);
            return isPatched.getAsBoolean();
        });
    }

    private Trial played(String fields, int rounds) {
        Trial trial = api.create(fields);
        trial.play(rounds, 5, Trial.gaussians(0, 1, 2, 2, 0.5, 3, 1));
        trials.add(trial);
        return trial;
    }

    /** Reads everything, and then carries on where the data left off. */
    List<Exchange> ask() {
        List<Exchange> exchanges = new ArrayList<>();
        exchanges.add(Exchange.make(api, "GET", "/v1/experiments", null));
        for (Trial trial : trials) {
            for (String part : List.of(
                    "/status",
                    "/timeline",
                    "/changes",
                    "/incidents",
                    "/segments",
                    "/evidence",
                    "/decisions?limit=1000")) {
                exchanges.add(Exchange.make(api, "GET", trial.path() + part, null));
            }
        }
        exchanges.add(Exchange.make(api, "GET", "/v1/attention", null));
        for (Trial trial : List.of(sticky, guarded, segmented, routed)) {
            exchanges.add(Exchange.make(api.with("Accept", "text/csv"), "GET", trial.path() + "/decisions", null));
        }
        exchanges.add(Exchange.make(api, "GET", segmented.path() + "/status?segment=odd", null));
        exchanges.add(Exchange.make(
                api.with("Idempotency-Key", "observe-1"), "POST", guarded.path() + "/observations", OBSERVATIONS));
        exchanges.add(Exchange.make(
                api.with("Idempotency-Key", "decision-2"), "POST", segmented.path() + "/decisions", WITH_FALLBACKS));
        for (String id : api.get(Simulation.PATH).json().findValuesAsString("id")) {
            new Simulation(api, id).awaitDone();
            exchanges.add(Exchange.make(api, "GET", Simulation.PATH + "/" + id, null));
        }
        exchanges.add(
                Exchange.make(api.with("Idempotency-Key", "decision-1"), "POST", plain.path() + "/decisions", null));
        exchanges.add(
                Exchange.make(api.with("Idempotency-Key", "import-1"), "POST", plain.path() + "/history", HISTORY));
        for (JsonNode decision : List.of(settled, pending)) {
            exchanges.add(Exchange.make(
                    api, "POST", plain.path() + "/losses", Api.JSON.writeValueAsString(Trial.loss(decision, 0.1))));
        }
        exchanges.add(newDecisions(guarded, "{'count': 150, 'subject': 'kept'}"));
        SEGMENTS.forEach(segment ->
                exchanges.add(newDecisions(segmented, "{'count': 5, 'fallbacks': 1, 'segment': '" + segment + "'}")));
        exchanges.add(newDecisions(sticky, "{'count': 1, 'subject': 'user 1'}"));
        exchanges.add(newDecisions(crowded, "{'count': 40}"));
        trials.forEach(trial -> exchanges.add(newDecisions(trial, "{'count': 5}")));
        exchanges.add(Exchange.make(api, "GET", plain.path() + "/status", null));
        return exchanges;
    }

    /** The seed fixes a new decision's arm, but not its id. */
    private Exchange newDecisions(Trial trial, String body) {
        Exchange made = Exchange.make(api, "POST", trial.path() + "/decisions/batch", body);
        made.answer().path("decisions").forEach(decision -> ((ObjectNode) decision).remove("id"));
        return made;
    }
}
