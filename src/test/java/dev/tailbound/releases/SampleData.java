package dev.tailbound.releases;

import static org.awaitility.Awaitility.await;

import dev.tailbound.support.Api;
import dev.tailbound.support.Simulation;
import dev.tailbound.support.Trial;
import java.util.ArrayList;
import java.util.List;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A little of everything that the service can store, and the requests that show whether it is all still there. */
final class SampleData {
    private static final String HISTORY = "{'observations': [{'arm': 'a', 'loss': -1.5}, {'arm': 'b', 'loss': 1e9}]}";

    private final Api api;
    private final Trial plain;
    private final Trial sticky;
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

        Simulation.run(
                api,
                "{'arms': [{'key': 'a', 'mean': 1, 'stdDev': 1}, {'key': 'b', 'samples': [0, 0.5, 9]}], 'tau': 5, 'policies': ['cvar-ts-empirical', 'marab'], 'horizon': 8, 'runs': 3, 'feedbackDelay': 1, 'seed': 7}");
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
            for (String part : List.of("/status", "/timeline", "/changes", "/decisions?limit=1000")) {
                exchanges.add(Exchange.make(api, "GET", trial.path() + part, null));
            }
        }
        exchanges.add(Exchange.make(api.with("Accept", "text/csv"), "GET", sticky.path() + "/decisions", null));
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
        exchanges.add(newDecisions(sticky, "{'count': 1, 'subject': 'user 1'}"));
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
