package dev.tailbound.deployment;

import dev.tailbound.support.Api;
import dev.tailbound.support.Node;
import dev.tailbound.support.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.springframework.util.FileSystemUtils;
import tools.jackson.databind.JsonNode;

/** A Dockerfile's own steps, replayed in a folder without an engine. The given jar stands in for its Maven build. */
public record Image(Path workingDirectory, List<String> entrypoint) {
    public static Image build(Path dockerfile, Path jar, Path folder) throws IOException {
        Path here = folder;
        List<String> entrypoint = List.of();
        for (String line : Files.readAllLines(dockerfile)) {
            List<String> words = List.of(line.split(" ", -1));
            if (line.startsWith("WORKDIR ")) {
                here = Files.createDirectories(
                        folder.resolve("." + words.get(1)).normalize());
            } else if (line.startsWith("RUN ") && words.contains("mvn")) {
                Files.copy(jar, Files.createDirectories(here.resolve("target")).resolve("tailbound.jar"));
            } else if (line.startsWith("RUN java ")) {
                Shell.run(
                        "sh",
                        "-c",
                        "cd \"$0\" && \"$1\" -XX:TieredStopAtLevel=1 " + line.substring("RUN java ".length()),
                        here.toString(),
                        Node.JAVA);
            } else if (line.startsWith("COPY --from=")) {
                FileSystemUtils.copyRecursively(
                        folder.resolve("." + words.get(2)).normalize(),
                        here.resolve(words.get(3)).normalize());
            } else if (line.startsWith("ENTRYPOINT ")) {
                entrypoint = Stream.concat(
                                Stream.of(Node.JAVA),
                                Api.JSON
                                        .readTree(line.substring(line.indexOf('[')))
                                        .valueStream()
                                        .skip(1)
                                        .map(JsonNode::asString))
                        .toList();
            }
        }
        return new Image(here, entrypoint);
    }

    /** With the memory that the chart gives it. */
    public Node start(Map<String, String> environment, String... options) {
        List<String> command = new ArrayList<>(entrypoint);
        command.addAll(
                1,
                Stream.concat(Stream.of("-XX:MaxRAM=768m"), Stream.of(options)).toList());
        return Node.launch(command, workingDirectory, environment);
    }
}
