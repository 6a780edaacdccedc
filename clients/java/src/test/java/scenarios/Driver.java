package scenarios;

import dev.tailbound.client.Call;
import dev.tailbound.client.Errors;
import dev.tailbound.client.Experiment;
import dev.tailbound.client.Options;
import dev.tailbound.client.Tailbound;
import dev.tailbound.client.TailboundException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.stream.IntStream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Plays the shared scenarios: one JSON command on each line in, and one JSON answer out. */
public final class Driver {
    private static final JsonMapper JSON = new JsonMapper();
    private static final Logger LOG = Logger.getLogger("tailbound");

    private final AtomicInteger logged = new AtomicInteger();
    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private String address;
    private Tailbound client;

    private Experiment experiment;

    private static final class ArmError extends RuntimeException {
        private static final long serialVersionUID = 1;

        ArmError(String kind) {
            super(kind);
        }
    }

    public static void main(String[] arguments) throws Exception {
        Driver driver = new Driver();
        LOG.setUseParentHandlers(false);
        LOG.addHandler(new Handler() {
            @Override
            public void publish(LogRecord line) {
                driver.logged.incrementAndGet();
            }

            @Override
            public void flush() {}

            @Override
            public void close() {}
        });
        BufferedReader commands = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String line = commands.readLine(); line != null; line = commands.readLine()) {
            Map<String, Object> answer = new HashMap<>(driver.obey(JSON.readTree(line)));
            answer.putAll(Map.of("dropped", driver.experiment.dropped(), "logged", driver.logged.get()));
            System.out.println(JSON.writeValueAsString(answer));
        }
    }

    private Map<String, Object> obey(JsonNode command) throws Exception {
        switch (command.path("do").asString()) {
            case "open" -> open(command);
            case "run" -> {
                return run(command);
            }
            case "choose" -> {
                return Map.of("token", experiment.choose(Options.NONE).token());
            }
            case "resume" -> {
                Call call = experiment.resume(command.path("token").asString());
                call.setLoss(command.path("loss").asDouble());
                call.report();
                call.fail(null);
            }
            case "check" -> {
                try {
                    experiment.check();
                } catch (TailboundException e) {
                    return Map.of("error", e.getMessage());
                }
            }
            case "flush" -> {
                return Map.of(
                        "flushed",
                        client.flush(Duration.ofMillis(command.path("millis").asLong())));
            }
            default -> client.close();
        }
        return Map.of();
    }

    private void open(JsonNode command) {
        logged.set(0);
        address = command.path("url").asString() + "/v1/experiments/"
                + command.path("key").asString();
        client = new Tailbound(
                command.path("url").asString(),
                command.path("apiKey").stringValue(null),
                Duration.ofMillis(command.path("deadline").asLong()),
                command.path("capacity").asInt());
        experiment = client.experiment(command.path("key").asString(), texts(command.path("fallback")), new Errors() {
            @Override
            public boolean isArmsFault(Throwable error) {
                if ("unclassifiable".equals(error.getMessage())) {
                    throw new ClassCastException();
                }
                return !"own error".equals(error.getMessage());
            }

            @Override
            public Duration retryAfter(Throwable error) {
                return "429".equals(error.getMessage()) ? Duration.ofMinutes(1) : null;
            }
        });
    }

    private Map<String, Object> run(JsonNode command) throws Exception {
        Options options = new Options(
                command.path("segment").stringValue(null),
                command.path("subject").stringValue(null),
                command.has("eligibleArms") ? texts(command.path("eligibleArms")) : null,
                command.path("attempts").asInt(1));
        Map<String, Integer> arms = new ConcurrentHashMap<>();
        AtomicInteger left = new AtomicInteger(command.path("calls").asInt());
        AtomicInteger raised = new AtomicInteger();
        double[] millis = new double[left.get()];
        Experiment.Action<String, RuntimeException> action = call -> {
            arms.merge(call.arm(), 1, Integer::sum);
            return act(call, command);
        };
        Runnable caller = () -> {
            for (int call = left.decrementAndGet(); call >= 0; call = left.decrementAndGet()) {
                LockSupport.parkNanos(1_000_000 * command.path("pause").asLong(0));
                if (command.has("plain")) {
                    millis[call] = plain();
                    continue;
                }
                long start = System.nanoTime();
                try {
                    Objects.requireNonNull(
                            command.path("async").asBoolean(false)
                                    ? experiment
                                            .runAsync(
                                                    options,
                                                    each -> CompletableFuture.completedFuture(action.call(each)))
                                            .join()
                                    : experiment.run(options, action));
                } catch (ArmError | CancellationException | CompletionException e) {
                    raised.incrementAndGet();
                }
                millis[call] = (System.nanoTime() - start) / 1e6;
            }
        };
        ExecutorService callers = Executors.newCachedThreadPool();
        CompletableFuture.allOf(IntStream.range(0, command.path("callers").asInt(1))
                        .mapToObj(each -> CompletableFuture.runAsync(caller, callers))
                        .toArray(CompletableFuture[]::new))
                .get();
        callers.shutdown();
        Arrays.sort(millis);
        return Map.of(
                "arms",
                arms,
                "raised",
                raised.get(),
                "medianMillis",
                millis[millis.length / 2],
                "longestMillis",
                millis[millis.length - 1],
                "slowCalls",
                Arrays.stream(millis).filter(each -> each > 50).count());
    }

    /** One request for the decision, which is timed, and one for the loss. */
    private double plain() {
        long start = System.nanoTime();
        JsonNode decision = post("/decisions", Map.of());
        double millis = (System.nanoTime() - start) / 1e6;
        post("/losses", Map.of("decisionId", decision.path("id"), "loss", 100));
        return millis;
    }

    private JsonNode post(String path, Object body) {
        try {
            return JSON.readTree(http.send(
                            HttpRequest.newBuilder(URI.create(address + path))
                                    .header("Content-Type", "application/json")
                                    .POST(HttpRequest.BodyPublishers.ofString(JSON.writeValueAsString(body)))
                                    .build(),
                            HttpResponse.BodyHandlers.ofString())
                    .body());
        } catch (IOException | InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    private static String act(Call call, JsonNode command) {
        JsonNode behaviour = command.path("arms").path(call.arm());
        if (behaviour.isNumber()) {
            call.setLoss(behaviour.asDouble());
            command.path("metrics").forEachEntry((name, value) -> call.setMetric(name, value.asDouble()));
        } else if (behaviour.asString("").equals("not a number")) {
            call.setLoss(Double.NaN);
        } else if (behaviour.asString("").equals("given up")) {
            throw new CancellationException();
        } else if (behaviour.isString()) {
            throw new ArmError(behaviour.asString());
        }
        return call.arm();
    }

    private static List<String> texts(JsonNode list) {
        return list.valueStream().map(JsonNode::asString).toList();
    }
}
