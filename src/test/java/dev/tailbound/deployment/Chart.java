package dev.tailbound.deployment;

import com.marcnuri.helm.Helm;
import com.marcnuri.helm.TemplateCommand;
import dev.tailbound.support.Api;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.yaml.snakeyaml.Yaml;
import tools.jackson.databind.JsonNode;

/** The Helm chart, rendered by the real Helm library. */
final class Chart {
    static final Path FOLDER = Path.of("helm/tailbound");
    static final String REQUIRED =
            "database.url=jdbc:postgresql://db/tailbound database.existingSecret=db auth.existingSecret=keys";

    private Chart() {}

    /** Takes {@code name=value} pairs between spaces, and gives the manifests by kind. */
    static Map<String, JsonNode> render(String values) {
        TemplateCommand template = new Helm(FOLDER).template().withName("demo").withKubeVersion("1.30.0");
        Map<String, String> last = new LinkedHashMap<>();
        Stream.of(values.split(" ", -1)).map(pair -> pair.split("=", 2)).forEach(pair -> last.put(pair[0], pair[1]));
        last.forEach(template::set);
        Map<String, JsonNode> manifests = new TreeMap<>();
        for (Object document : new Yaml().loadAll(template.call())) {
            JsonNode manifest = Api.JSON.valueToTree(document);
            manifests.put(manifest.path("kind").asString(), manifest);
        }
        return manifests;
    }
}
