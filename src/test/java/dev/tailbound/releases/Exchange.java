package dev.tailbound.releases;

import dev.tailbound.support.Api;
import dev.tailbound.support.Reply;
import java.util.Map;
import tools.jackson.databind.JsonNode;

/** A request, and the answer that a release gave. An answer that is not JSON is kept as a string. */
record Exchange(String method, String path, Map<String, String> headers, String body, int status, JsonNode answer) {
    static Exchange make(Api api, String method, String path, String body) {
        Reply reply = api.send(method, path, body);
        JsonNode answer =
                reply.header("Content-Type").contains("json") ? reply.json() : Api.JSON.valueToTree(reply.body());
        return new Exchange(method, path, api.headers(), body, reply.status(), answer);
    }

    Exchange repeatAt(String url) {
        return make(new Api(url, headers, true), method, path, body);
    }
}
