package dev.tailbound.contract;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.support.Api;
import dev.tailbound.support.Page;
import dev.tailbound.support.Shell;
import dev.tailbound.support.Tool;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.JsonNode;

/**
 * Runs a page's {@code bash} blocks in one shell. A {@code json} block right after one of them must be a part of its last reply,
 * and a {@code text} block a part of its output.
 */
final class Transcript {
    private static final String END_OF_BLOCK = "END-OF-BLOCK";

    /** Stands for any text in a reply. */
    private static final String ANY = "…";

    private Transcript() {}

    /** The commands run in this folder, which gets links to the checkout's own folders. */
    static void check(Page page, Path folder, Map<String, String> environment) throws IOException {
        for (String name : List.of("src", "clients", "target")) {
            Files.createSymbolicLink(folder.resolve(name), Path.of(name).toAbsolutePath());
        }
        List<Page.Block> blocks = page.blocks();
        String script = blocks.stream()
                .filter(Transcript::isCommand)
                .map(block -> block.code() + "echo " + END_OF_BLOCK + "\n")
                .collect(joining("", "cd \"$0\"\n", ""));
        String printed = Shell.run(environment, List.of(Tool.BASH.path(), "-ec", script, folder.toString()));

        Iterator<String> outputs = List.of(printed.split(END_OF_BLOCK, -1)).iterator();
        for (int i = 0; i < blocks.size(); i++) {
            if (isCommand(blocks.get(i))) {
                checkOutput(outputs.next(), i + 1 < blocks.size() ? blocks.get(i + 1) : blocks.get(i));
            }
        }
    }

    private static boolean isCommand(Page.Block block) {
        return block.language().equals("bash");
    }

    private static void checkOutput(String output, Page.Block next) {
        if (!next.code().contains("urn:tailbound:problem")) {
            assertThat(output).doesNotContain("urn:tailbound:problem");
        }
        if (next.language().equals("text")) {
            assertThat(output).containsIgnoringWhitespaces(next.code());
        } else if (next.language().equals("json")) {
            List<JsonNode> replies = Api.JSON
                    .readerFor(JsonNode.class)
                    .<JsonNode>readValues(output)
                    .readAll();
            JsonNode reply = replies.get(replies.size() - 1);
            assertThat(isPartOf(Api.JSON.readTree(next.code()), reply))
                    .as("The page shows%n%sbut the reply is%n%s", next.code(), reply)
                    .isTrue();
        }
    }

    /** A page may leave out fields and the later items of a list, and may round a number. */
    private static boolean isPartOf(JsonNode shown, JsonNode real) {
        if (shown.isObject()) {
            return shown.propertyStream().allMatch(field -> isPartOf(field.getValue(), real.path(field.getKey())));
        }
        if (shown.isArray() && !shown.isEmpty()) {
            Iterator<JsonNode> items = real.iterator();
            return shown.valueStream().allMatch(item -> items.hasNext() && isPartOf(item, items.next()));
        }
        if (shown.isNumber() && real.isNumber()) {
            BigDecimal rounded = new BigDecimal(shown.asString());
            return real.decimalValue()
                            .setScale(rounded.scale(), RoundingMode.HALF_UP)
                            .compareTo(rounded)
                    == 0;
        }
        return shown.equals(real)
                || (real.isString() && shown.isString() && shown.asString().equals(ANY));
    }
}
