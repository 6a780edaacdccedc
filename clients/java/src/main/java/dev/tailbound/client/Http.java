package dev.tailbound.client;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Requests under one experiment's URL. */
final class Http {
    static final JsonMapper JSON = new JsonMapper();

    private static final System.Logger LOG = System.getLogger("tailbound");
    private static final Duration TIMEOUT = Duration.ofSeconds(5);
    private static final int MOST_WARNINGS = 100;

    private final HttpClient client;
    private final String url;
    private final @Nullable String apiKey;
    private final Set<String> warned = ConcurrentHashMap.newKeySet();

    /** {@code fallbacks} is null unless they were asked for. */
    record Decision(
            String id,
            String arm,
            boolean isProbe,
            @Nullable List<String> fallbacks) {}

    Http(HttpClient client, String url, @Nullable String apiKey) {
        this.client = client;
        this.url = url;
        this.apiKey = apiKey;
    }

    /** Returns the reply's field {@code expect}, which also tells it from a stranger's. With an empty one, it expects a 204. */
    JsonNode send(String method, String path, String expect, @Nullable Object body, @Nullable String key) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(url + path))
                .timeout(TIMEOUT)
                .header("Content-Type", "application/json")
                .method(
                        method,
                        body == null
                                ? HttpRequest.BodyPublishers.noBody()
                                : HttpRequest.BodyPublishers.ofByteArray(JSON.writeValueAsBytes(body)));
        if (apiKey != null) {
            request.header("Authorization", "Bearer " + apiKey);
        }
        if (key != null) {
            request.header("Idempotency-Key", key);
        }
        try {
            HttpResponse<String> response = exchange(request.build());
            JsonNode reply = JSON.readTree(response.body().startsWith("{") ? response.body() : "{}");
            if (response.statusCode() >= 300) {
                // An ingress can answer 404 during a deploy, and that will pass.
                boolean isOwn = response.statusCode() == 413
                        || reply.path("type").asString("").startsWith("urn:tailbound:");
                throw new TailboundException(
                        response.statusCode() + " " + reply.path("detail").asString(""),
                        isOwn ? response.statusCode() : 0);
            }
            if (expect.isEmpty() ? response.statusCode() != 204 : !reply.has(expect)) {
                throw TailboundException.unusable("not Tailbound's");
            }
            return reply.path(expect);
        } catch (JacksonException e) {
            throw TailboundException.unusable("not JSON");
        }
    }

    List<Decision> decisions(Map<String, Object> request, String key) {
        JsonNode made = send("POST", "/decisions/batch", "decisions", request, key);
        if (!Objects.equals(request.get("count"), made.size())
                || !made.valueStream()
                        .allMatch(each ->
                                each.path("id").isString() && each.path("arm").isString())) {
            throw TailboundException.unusable("not Tailbound's");
        }
        return made.valueStream()
                .map(each -> new Decision(
                        each.path("id").asString(),
                        each.path("arm").asString(),
                        each.path("safeguard").asString("").equals("probe"),
                        each.has("fallbacks")
                                ? each.path("fallbacks")
                                        .valueStream()
                                        .map(arm -> arm.asString(""))
                                        .toList()
                                : null))
                .toList();
    }

    /** Each message is logged once. */
    void warn(String message) {
        if (warned.size() < MOST_WARNINGS && warned.add(message)) {
            LOG.log(
                    System.Logger.Level.WARNING,
                    "Tailbound, at " + URI.create(url).getRawPath() + ": " + message);
        }
    }

    /** A request's own timeout ends with the headers, and a body can stall too. */
    @SuppressWarnings("FutureReturnValueIgnored") // It is the body's own future.
    private static HttpResponse.BodySubscriber<String> timedBody() {
        HttpResponse.BodySubscriber<String> body = HttpResponse.BodySubscribers.ofString(StandardCharsets.UTF_8);
        body.getBody().toCompletableFuture().orTimeout(TIMEOUT.toMillis(), TimeUnit.MILLISECONDS);
        return body;
    }

    private HttpResponse<String> exchange(HttpRequest request) {
        try {
            return client.send(request, info -> timedBody());
        } catch (IOException | IllegalArgumentException e) {
            throw TailboundException.unusable(e.getClass().getSimpleName());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw TailboundException.unusable("interrupted");
        }
    }
}
