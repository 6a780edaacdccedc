package dev.tailbound.deployment;

import dev.tailbound.support.Api;
import dev.tailbound.support.Shell;
import dev.tailbound.support.Tool;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.yaml.snakeyaml.Yaml;
import tools.jackson.databind.JsonNode;

/** The chart, as the real {@code helm} renders it without a cluster. */
final class Chart {
    static final Path FOLDER = Path.of("helm/tailbound");
    static final String REQUIRED =
            "database.url=jdbc:postgresql://db/tailbound database.existingSecret=db auth.existingSecret=keys";

    private Chart() {}

    /** Takes {@code name=value} pairs between spaces, and gives the manifests by kind. */
    static Map<String, JsonNode> render(String values) {
        Map<String, JsonNode> manifests = new TreeMap<>();
        for (Object document : new Yaml().loadAll(helm("template demo " + FOLDER + " " + flags(values)))) {
            JsonNode manifest = Api.JSON.valueToTree(document);
            manifests.put(manifest.path("kind").asString(), manifest);
        }
        return manifests;
    }

    static String flags(String values) {
        return values.replaceAll("(^| )(?=[\\w.\\[\\]]+=)", "$1--set ");
    }

    /** The arguments are between spaces. It reaches no cluster unless they name a kubeconfig. */
    static String helm(String arguments) {
        return Shell.run(
                Map.of("KUBECONFIG", "/nonexistent"),
                Stream.concat(
                                Stream.of(Tool.HELM.path()),
                                Stream.of(arguments.strip().split(" +")))
                        .toList());
    }

    /** By name: the value, or the secret that holds it. */
    static Map<String, String> environmentOf(JsonNode deployment) {
        return deployment
                .at("/spec/template/spec/containers/0/env")
                .valueStream()
                .collect(Collectors.toMap(
                        variable -> variable.path("name").asString(),
                        variable -> variable.path("value").asString("")
                                + variable.at("/valueFrom/secretKeyRef/name").asString("")));
    }
}
