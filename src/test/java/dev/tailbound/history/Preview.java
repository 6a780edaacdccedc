package dev.tailbound.history;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.tailbound.support.Reply;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Trial;
import java.net.http.HttpRequest;
import java.util.List;
import tools.jackson.databind.JsonNode;

/** A file that is looked at for one experiment, and never imported. */
@SuppressWarnings("ArrayRecordComponent")
record Preview(Trial trial, byte[] file) {
    /** The arms are a and b, and a failure counts as 3,000. */
    static Preview of(byte[] file) {
        return of("", file);
    }

    static Preview of(String settings, byte[] file) {
        return new Preview(TestService.shared().api().create("'arms': ['a', 'b'], 'tau': 1000" + settings), file);
    }

    /** A slash between spaces stands for a line end. */
    static Preview of(String lines) {
        return of(lines.replace(" / ", "\n").getBytes(UTF_8));
    }

    Reply with(String query) {
        return trial.importCsv("?dryRun=true&" + escaped(query), file);
    }

    List<Double> means(String query) {
        return with(query)
                .expect(200)
                .path("arms")
                .valueStream()
                .map(arm -> Math.rint(arm.path("mean").asDouble() * 1e6) / 1e6)
                .toList();
    }

    String warnings(String query) {
        return String.join(
                "\n",
                with(query)
                        .expect(200)
                        .path("warnings")
                        .valueStream()
                        .map(JsonNode::asString)
                        .toList());
    }

    String refusal(String query) {
        return with(query).expectProblem(400, "invalid-request");
    }

    /** The query with the first piece of advice that it gets. */
    String advised(String query) {
        return query + "&" + with(query).json().at("/suggestions/0").asString("none");
    }

    JsonNode samples(String query) {
        return trial.api()
                .send(
                        "POST",
                        "/v1/simulations/samples?" + escaped(query),
                        "application/octet-stream",
                        HttpRequest.BodyPublishers.ofByteArray(file))
                .expect(200);
    }

    private static String escaped(String query) {
        return requireNonNullElse(query, "")
                .replace(">", "%3E")
                .replace("<", "%3C")
                .replace(" ", "%20");
    }
}
