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
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.stream.IntStream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.cfg.EnumFeature;
import tools.jackson.databind.json.JsonMapper;

/** Plays the shared scenarios: one JSON command on each line in, and one JSON answer out. */
public final class Driver {
    private static final JsonMapper JSON =
            JsonMapper.builder().enable(EnumFeature.WRITE_ENUMS_TO_LOWERCASE).build();
    private static final Logger LOG = Logger.getLogger("tailbound");

    private final AtomicInteger logged = new AtomicInteger();
    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private String address;
    private String key;
    private volatile String apiKey;
    private volatile String safeguard;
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
            answer.put("stats", driver.client.stats());
            answer.put("safeguard", driver.safeguard);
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
            case "rekey" -> apiKey = command.path("apiKey").asString();
            case "reports" -> {
                return Map.of("reports", client.reports(key));
            }
            default -> {
                if (command.path("millis").asLong(1) > 0) {
                    client.flush(Duration.ofSeconds(30));
                    client.close();
                } else {
                    // It would wait for reports that the scenario has left stuck.
                    new Thread(client::close).start();
                }
            }
        }
        return Map.of();
    }

    private void open(JsonNode command) {
        logged.set(0);
        String url = command.path("url").asString();
        Duration deadline = Duration.ofMillis(command.path("deadline").asLong());
        int capacity = command.path("capacity").asInt();
        key = command.path("key").asString();
        address = url + "/v1/experiments/" + key;
        apiKey = command.path("apiKey").stringValue(null);
        if (command.has("offline")) {
            client = Tailbound.offline(Map.of(key, command.path("offline").asString()));
        } else if (command.has("refreshesKey")) {
            client = Tailbound.withApiKey(url, () -> apiKey, deadline, capacity);
        } else {
            client = new Tailbound(url, apiKey, deadline, capacity);
        }
        experiment = client.experiment(key, texts(command.path("fallback")), new Errors() {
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
                        command.path("attempts").asInt(1))
                .withTimeout(
                        command.has("timeout")
                                ? Duration.ofMillis(command.path("timeout").asLong())
                                : null);
        Map<String, Integer> arms = new ConcurrentHashMap<>();
        AtomicInteger left = new AtomicInteger(command.path("calls").asInt());
        AtomicInteger raised = new AtomicInteger();
        double[] millis = new double[left.get()];
        Function<Call, String> action = call -> {
            safeguard = call.safeguard();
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
                    Objects.requireNonNull(oneCall(command, options, action));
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

    private String oneCall(JsonNode command, Options options, Function<Call, String> action) {
        if (command.has("scoped")) {
            try (Call call = experiment.call(options)) {
                String result = action.apply(call);
                call.report();
                return result;
            }
        }
        if (command.has("later")) {
            Executor later =
                    CompletableFuture.delayedExecutor(command.path("later").asLong(), TimeUnit.MILLISECONDS);
            CompletableFuture<String> work =
                    experiment.run(call -> CompletableFuture.supplyAsync(() -> action.apply(call), later));
            return work.join();
        }
        if (command.has("async")) {
            return experiment
                    .runAsync(
                            options,
                            call -> action.apply(call).equals("hangs")
                                    ? new CompletableFuture<String>()
                                    : CompletableFuture.completedFuture(""))
                    .join();
        }
        return experiment.run(options, action::apply);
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
        command.path("metrics")
                .forEachEntry((name, value) -> call.setMetric(name, value.isNull() ? Double.NaN : value.asDouble()));
        if (behaviour.asString("").equals("hangs")) {
            return "hangs";
        } else if (behaviour.isNumber()) {
            call.setLoss(behaviour.asDouble());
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
