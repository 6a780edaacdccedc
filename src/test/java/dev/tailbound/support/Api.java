package dev.tailbound.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.net.http.HttpRequest;
import java.util.HashMap;
import java.util.Map;
import tools.jackson.databind.json.JsonMapper;

/** An HTTP client for one service. Unless {@link #unchecked}, it fails on any reply that breaks the contract. */
public record Api(String url, Map<String, String> headers, boolean checked) {
    public static final JsonMapper JSON = new JsonMapper();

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
        URI uri = URI.create(url + path);
        Reply reply = Connections.send(
                method, uri, contentType == null ? headers : with("Content-Type", contentType).headers, body);
        if (checked) {
            assertThat(Contract.violations(method, uri.getRawPath(), reply))
                    .as(reply.body())
                    .isEmpty();
        }
        return reply;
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
