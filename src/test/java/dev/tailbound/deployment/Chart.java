package dev.tailbound.deployment;

import com.marcnuri.helm.Helm;
import com.marcnuri.helm.TemplateCommand;
import dev.tailbound.support.Api;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.springframework.util.FileSystemUtils;
import org.yaml.snakeyaml.Yaml;
import tools.jackson.databind.JsonNode;

/** The Helm chart, rendered by the real Helm library. */
final class Chart {
    static final Path FOLDER = Path.of("helm/tailbound");
    static final String REQUIRED =
            "database.url=jdbc:postgresql://db/tailbound database.existingSecret=db auth.existingSecret=keys";

    /** The library leaves hooks out of what it renders, so in this copy the test's pod is an ordinary one. */
    private static final class Unhooked {
        static final Path COPY =
                Path.of("target/chart-" + ProcessHandle.current().pid());

        static {
            try {

                FileSystemUtils.copyRecursively(FOLDER, COPY);
                Path pod = COPY.resolve("templates/tests/ready.yaml");
                Files.writeString(pod, Files.readString(pod).replace("helm.sh/hook: test", "hook: test"));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    private Chart() {}

    /** Takes {@code name=value} pairs between spaces, and gives the manifests by kind. */
    static Map<String, JsonNode> render(String values) {
        TemplateCommand template =
                new Helm(Unhooked.COPY).template().withName("demo").withKubeVersion("1.30.0");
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
