package dev.tailbound.contract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.support.Api;
import dev.tailbound.support.Needs;
import dev.tailbound.support.Page;
import dev.tailbound.support.TestDatabase;
import dev.tailbound.support.TestService;
import dev.tailbound.support.Tool;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;

/** Runs the commands that the README and the docs show, all on one service, as a reader would. */
class DocumentedCodeTest {
    /** Other tests use some of the manual's keys, so the shared service will not do. */
    private static TestService service;

    @BeforeAll
    static void start() {
        service = TestService.start(TestDatabase.create());
    }

    @AfterAll
    static void stop() {
        service.close();
    }

    private static List<Path> pages() throws IOException {
        try (Stream<Path> docs = Files.list(Path.of("docs"))) {
            return Stream.concat(Stream.of(Path.of("README.md")), docs.sorted())
                    .filter(page -> page.toString().endsWith(".md"))
                    .toList();
        }
    }

    /** {@code TutorialIT} runs the tutorial, which needs the jar. */
    static Stream<Path> pagesWithCommands() throws IOException {
        return pages().stream()
                .filter(page -> !page.endsWith("tutorial.md"))
                .filter(page -> !Page.at("", page).code("bash").isEmpty());
    }

    @ParameterizedTest
    @MethodSource("pagesWithCommands")
    @Needs({Tool.BASH, Tool.CURL})
    void theCommandsGiveTheRepliesThatAreShown(Path path, @TempDir Path folder) throws IOException {
        String seeded = Page.at(service.api().url(), path)
                .text()
                .replaceAll("(-d '\\{\"key\": \"[\\w-]+\",)", "$1 \"seed\": 1,");

        Transcript.check(new Page(seeded), folder, Map.of());
    }

    /** The page's reply is held against the service above. */
    @Test
    void theBacktestCommandsResultIsThatOfTheReply() {
        Page page = Page.at("", Path.of("docs/backtests.md"));
        JsonNode job = Api.JSON.readTree(page.code("json"));

        assertThat(job.path("summary").asString() + " " + job.path("conclusion").asString())
                .isEqualToIgnoringWhitespace(page.code("text"));
    }

    @Test
    void everyLinkLeadsToAFileAndItsHeading() throws IOException {
        Pattern link = Pattern.compile("]\\((?!http)([^)#]*)#?([^)]*)\\)");
        for (Path page : pages()) {
            for (var found : link.matcher(Files.readString(page)).results().toList()) {
                Path target = found.group(1).isEmpty() ? page : page.resolveSibling(found.group(1));
                assertThat(target).as("a link in %s", page).exists();
                if (!found.group(2).isEmpty()) {
                    assertThat(anchorsOf(target)).as("a link in %s", page).contains(found.group(2));
                }
            }
        }
    }

    private static List<String> anchorsOf(Path page) throws IOException {
        return Files.readAllLines(page).stream()
                .filter(line -> line.startsWith("#"))
                .map(heading -> heading.replaceAll("^#+ |[^\\w -]", "")
                        .replace(' ', '-')
                        .toLowerCase(Locale.ROOT))
                .toList();
    }
}
