package dev.tailbound.support;

import java.net.http.HttpRequest;
import java.util.Comparator;
import java.util.List;

/** The contract's example requests, with the ids that a user would paste in. */
public final class Examples {
    private final String key;
    private final String decisionId;
    private final String unusedDecisionId;
    private final String simulationId;

    public Examples(Api admin, String key) {
        this.key = key;
        admin.post(
                "/v1/experiments",
                Api.JSON.readTree(new Contract.Route("POST", "/v1/experiments")
                        .example("application/json")
                        .replace("llm-provider", key)));
        this.decisionId = new Trial(admin, key).decide().path("id").asString();
        this.unusedDecisionId = new Trial(admin, key).decide().path("id").asString();
        new Trial(admin, key).decide("{'segment': 'mistyped'}");
        this.simulationId = Simulation.submit(
                        admin,
                        Api.JSON.readTree(new Contract.Route("POST", Simulation.PATH).example("application/json")))
                .id();
    }

    public static List<Contract.Route> routesWithDeletionsLast() {
        return Contract.routes().stream()
                .sorted(Comparator.comparing(
                                (Contract.Route route) -> route.method().equals("DELETE"))
                        .thenComparing(route ->
                                route.method().equals("DELETE") && route.path().endsWith("{key}")))
                .toList();
    }

    public String path(Contract.Route route) {
        String decision = route.method().equals("DELETE") ? unusedDecisionId : decisionId;
        return route.path()
                        .replace("{key}", key)
                        .replace("{id}", route.path().startsWith(Simulation.PATH) ? simulationId : decision)
                + (route.method().equals("DELETE") && route.path().endsWith("/segments")
                        ? "?segment=mistyped"
                        : requiredQuery(route));
    }

    private static String requiredQuery(Contract.Route route) {
        return route.operation()
                .path("parameters")
                .valueStream()
                .filter(parameter -> parameter.path("required").asBoolean(false)
                        && parameter.path("in").asString().equals("query"))
                .map(parameter -> "?" + parameter.path("name").asString() + "="
                        + parameter.path("example").asString())
                .findFirst()
                .orElse("");
    }

    /** The first type that the route takes; null if it takes no body. */
    public static String type(Contract.Route route) {
        return route.operation().path("requestBody").path("content").propertyNames().stream()
                .findFirst()
                .orElse(null);
    }

    public String body(Contract.Route route) {
        return type(route) == null
                ? ""
                : route.example(type(route))
                        .replace("llm-provider", key)
                        .replace("paste-the-id-of-a-decision", decisionId);
    }

    public Reply send(Api api, Contract.Route route) {
        return api.send(route.method(), path(route), type(route), HttpRequest.BodyPublishers.ofString(body(route)));
    }
}
