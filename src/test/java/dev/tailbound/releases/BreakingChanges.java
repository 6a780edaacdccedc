package dev.tailbound.releases;

import java.io.ByteArrayOutputStream;
import java.io.OutputStreamWriter;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.openapitools.openapidiff.core.OpenApiCompare;
import org.openapitools.openapidiff.core.model.ChangedOpenApi;
import org.openapitools.openapidiff.core.output.ConsoleRender;
import tools.jackson.databind.JsonNode;

/** The breaks that OpenAPI-diff finds, and those that it lets pass. */
final class BreakingChanges {
    private final List<String> found = new ArrayList<>();
    private final Set<String> inReplies = new HashSet<>();

    private BreakingChanges() {}

    static List<String> between(JsonNode then, JsonNode now) {
        BreakingChanges changes = new BreakingChanges();
        ChangedOpenApi diff = OpenApiCompare.fromContents(then.toString(), now.toString());
        if (diff.isIncompatible()) {
            ByteArrayOutputStream report = new ByteArrayOutputStream();
            new ConsoleRender().render(diff, new OutputStreamWriter(report, StandardCharsets.UTF_8));
            changes.found.add(report.toString(StandardCharsets.UTF_8));
        }
        then.findValues("responses").forEach(replies -> changes.followReferences(replies, then));
        changes.compare(then, now, "#");
        return changes.found;
    }

    private void followReferences(JsonNode node, JsonNode document) {
        for (String reference : node.findValuesAsString("$ref")) {
            if (inReplies.add(reference + "/")) {
                followReferences(document.at(reference.substring(1)), document);
            }
        }
    }

    private void compare(JsonNode then, JsonNode now, String where) {
        if (where.matches(".*/properties/[^/]+") && now.isMissingNode()) {
            found.add(where + " is gone");
            return;
        }
        // Generated clients name their methods after the operationId.
        if (where.matches(".*/(operationId|default)") && then.isValueNode() && !then.equals(now)) {
            found.add(where + " has changed");
        }
        if (now.has("nullable") && !then.has("nullable") && inReplies.stream().anyMatch((where + "/")::startsWith)) {
            found.add(where + " may now be null");
        }
        then.forEachEntry((name, value) -> compare(value, now.path(name), where + "/" + name));
    }
}
