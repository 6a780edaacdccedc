package dev.tailbound.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import tools.jackson.databind.json.JsonMapper;

/** An HTTP client for one service. Unless {@link #unchecked}, it fails on any reply that breaks the contract. */
public record Api(String url, Map<String, String> headers, boolean checked) {
    public static final JsonMapper JSON = new JsonMapper();
    public static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    public static Api at(int port) {
        return new Api("http://127.0.0.1:" + port, Map.of(), true);
    }

    public Api unchecked() {
        return new Api(url, headers, false);
    }

    public Api with(String header, String value) {
        Map<String, String> more = new HashMap<>(headers);
        more.put(header, value);
        return new Api(url, more, checked);
    }

    public Reply get(String path) {
        return send("GET", path, null, HttpRequest.BodyPublishers.noBody());
    }

    public Reply delete(String path) {
        return send("DELETE", path, null, HttpRequest.BodyPublishers.noBody());
    }

    public Reply post(String path, Object json) {
        return send("POST", path, json);
    }

    /** A string is JSON text in which single quotes stand for double ones; anything else but null is serialised. */
    public Reply send(String method, String path, Object json) {
        if (json == null) {
            return send(method, path, null, HttpRequest.BodyPublishers.noBody());
        }
        String text = json instanceof String written ? written.replace('\'', '"') : JSON.writeValueAsString(json);
        return send(method, path, "application/json", HttpRequest.BodyPublishers.ofString(text));
    }

    public Reply send(String method, String path, String contentType, HttpRequest.BodyPublisher body) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(url + path))
                .method(method, body)
                .timeout(Duration.ofSeconds(90));
        headers.forEach(request::header);
        if (contentType != null) {
            request.header("Content-Type", contentType);
        }
        try {
            HttpResponse<String> response = HTTP.send(request.build(), HttpResponse.BodyHandlers.ofString());
            Reply reply = new Reply(response.statusCode(), response.headers(), response.body());
            if (checked) {
                assertThat(Contract.violations(method, response.uri().getRawPath(), reply))
                        .as(reply.body())
                        .isEmpty();
            }
            return reply;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(e);
        }
    }

    /** Creates an experiment from these fields. Its seed is 0 unless they give one. */
    public Trial create(String fields) {
        String seed = fields.contains("'seed'") ? "" : ", 'seed': 0";
        return new Trial(
                this,
                post("/v1/experiments", "{" + fields + seed + "}")
                        .expect(201)
                        .path("key")
                        .asString());
    }
}
