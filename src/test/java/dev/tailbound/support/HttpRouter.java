package dev.tailbound.support;

import dev.tailbound.bandit.world.Caller;
import dev.tailbound.bandit.world.Router;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Routes a world's calls through experiments' replicas in turn, in batches. Arms are named a, b, c… */
public final class HttpRouter implements Router {
    public static final int BATCH = 8;

    private final List<Trial> replicas;
    private final IntFunction<String> optionsOfBatch;
    private final Queue<JsonNode> decided = new ArrayDeque<>();
    private final List<Map<String, Object>> reports = new ArrayList<>();
    private final List<JsonNode> decisions = new ArrayList<>();

    public HttpRouter(IntFunction<String> optionsOfBatch, Trial... replicas) {
        this.optionsOfBatch = optionsOfBatch;
        this.replicas = Stream.of(replicas)
                .map(trial -> trial.on(trial.api().unchecked()))
                .toList();
    }

    public HttpRouter(Trial... replicas) {
        this(batch -> "", replicas);
    }

    @Override
    public Routed route(Caller caller, double now) {
        if (decided.isEmpty()) {
            int batch = decisions.size() / BATCH;
            Trial trial = replicas.get(batch % replicas.size());
            trial.post("/losses/batch", Map.of("losses", reports)).expect(200);
            reports.clear();
            trial.post("/decisions/batch", "{'count': " + BATCH + optionsOfBatch.apply(batch) + "}")
                    .expect(201)
                    .path("decisions")
                    .forEach(decided::add);
        }
        JsonNode decision = decided.remove();
        decisions.add(decision);
        return new Routed(
                Trial.arm(decision).charAt(0) - 'a',
                (at, outcome) -> reports.add(Trial.loss(decision, outcome.loss())));
    }

    public List<JsonNode> decisions() {
        return decisions;
    }
}
