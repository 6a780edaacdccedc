package dev.tailbound.contract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.support.Needs;
import dev.tailbound.support.Node;
import dev.tailbound.support.Page;
import dev.tailbound.support.Tool;
import dev.tailbound.support.Trial;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TutorialIT {
    @Test
    @Needs({Tool.BASH, Tool.CURL, Tool.PYTHON})
    void itsStepsGiveWhatItShows(@TempDir Path folder) throws IOException {
        try (Node node = Node.launch(Node.JAR, folder, Map.of())) {
            String url = node.api().url();
            // The seeds keep chance out of the result.
            Page page = new Page(Page.at(url, Path.of("docs/tutorial.md"))
                    .text()
                    .replace("-d '{\"key\"", "-d '{\"seed\": 1, \"key\"")
                    .replace("broken = ", "random.seed(1)\nbroken = ")
                    .replace("python3 pay.py", Tool.PYTHON.path() + " pay.py"));
            Files.writeString(folder.resolve("pay.py"), page.code("python"));
            String path = Path.of(Node.JAVA).getParent() + File.pathSeparator + System.getenv("PATH");

            Transcript.check(page, folder, Map.of("PATH", path));

            assertThat(new Trial(node.api(), "payments")
                            .status()
                            .path("recommendedArm")
                            .asString())
                    .isEqualTo("steady");
        }
    }
}
