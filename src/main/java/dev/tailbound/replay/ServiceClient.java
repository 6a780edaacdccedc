package dev.tailbound.replay;

import dev.tailbound.platform.http.Json;
import dev.tailbound.platform.text.UserText;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Calls the service as a production system should: with a time limit, and retries that are safe to repeat. */
final class ServiceClient {
    private static final int ATTEMPTS = 5;
    private static final Duration TIMEOUT = Duration.ofSeconds(10);

    private final HttpClient http = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(TIMEOUT)
            .build();
    private final String url;
    private final @Nullable String apiKey;
    private boolean reached;

    ServiceClient(String url, @Nullable String apiKey) {
        if (!url.matches("https?://[^\\s/]+(/\\S*)?")) {
            throw new ReplayFailure("--url must look like http://localhost:8080, not " + UserText.quoted(url) + ".");
        }
        this.url = url.replaceFirst("/+$", "");
        this.apiKey = apiKey;
    }

    String urlOf(String path) {
        return url + "/v1/experiments" + path;
    }

    JsonNode get(String path) {
        return send(HttpRequest.newBuilder(URI.create(urlOf(path))));
    }

    JsonNode post(String path, Object body) {
        return send(HttpRequest.newBuilder(URI.create(urlOf(path)))
                .header("Content-Type", "application/json")
                .header("Idempotency-Key", UUID.randomUUID().toString())
                .POST(HttpRequest.BodyPublishers.ofByteArray(Json.MAPPER.writeValueAsBytes(body))));
    }

    private JsonNode send(HttpRequest.Builder request) {
        if (apiKey != null) {
            request.header("X-API-Key", apiKey);
        }
        for (int attempt = 1; ; attempt++) {
            try {
                HttpResponse<String> response =
                        http.send(request.timeout(TIMEOUT).build(), HttpResponse.BodyHandlers.ofString());
                reached = true;
                if (response.statusCode() != 503 || attempt == ATTEMPTS) {
                    return bodyOf(response);
                }
            } catch (IOException e) {
                if (!reached || attempt == ATTEMPTS) {
                    throw new ReplayFailure(
                            "No service answers at " + url + ". Start it, or give its address with --url.");
                }
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new ReplayFailure("Interrupted.");
            }
            LockSupport.parkNanos(Duration.ofSeconds(1).toNanos());
        }
    }

    private JsonNode bodyOf(HttpResponse<String> response) {
        if (!response.headers().firstValue("Content-Type").orElse("").contains("json")) {
            throw new ReplayFailure("What answers at " + url + " is not Tailbound (status " + response.statusCode()
                    + "). Check --url.");
        }
        JsonNode body = Json.MAPPER.readTree(response.body());
        if (response.statusCode() >= 300) {
            throw new ReplayFailure("The service answered " + response.statusCode() + ": "
                    + body.path("detail").asString(""));
        }
        return body;
    }
}
