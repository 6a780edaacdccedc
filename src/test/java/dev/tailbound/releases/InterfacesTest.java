package dev.tailbound.releases;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.replay.ReplayCommand;
import dev.tailbound.simulation.BacktestCommand;
import dev.tailbound.support.Api;
import dev.tailbound.support.Contract;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;
import tools.jackson.core.JsonPointer;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** What a program may have come to rely on in any release is still offered. */
class InterfacesTest {
    private static final String RELEASES = "dev.tailbound.releases.Release#all";

    static List<String> optionsOf(Object command) {
        return new CommandLine(command)
                .getCommandSpec().optionsMap().keySet().stream().sorted().toList();
    }

    @ParameterizedTest
    @MethodSource(RELEASES)
    void theContractHasNoBreakingChange(Release release) {
        assertThat(BreakingChanges.between(Contract.read(release.folder().resolve("openapi.yaml")), Contract.DOCUMENT))
                .isEmpty();
    }

    @ParameterizedTest
    @MethodSource(RELEASES)
    void theChartAndTheCommandsKeepTheirOptions(Release release) {
        JsonNode values = Contract.read(Path.of("helm/tailbound/values.yaml"));
        assertThat(pointers(values, ""))
                .containsAll(pointers(Contract.read(release.folder().resolve("values.yaml")), ""));
        assertThat(optionsOf(new ReplayCommand()))
                .containsAll(release.read("replay-options.txt").lines().toList());
        if (Files.exists(release.folder().resolve("backtest-options.txt"))) {
            assertThat(optionsOf(new BacktestCommand()))
                    .containsAll(release.read("backtest-options.txt").lines().toList());
        }
    }

    /** An empty value removes what the pointer names. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            true  | /paths/~1v1~1access                                         |
            true  | /paths/~1v1~1experiments/get/parameters                     |
            true  | /paths/~1v1~1experiments/post/responses/200                 |
            true  | /paths/~1v1~1experiments/post/operationId                   | "create"
            true  | /components/schemas/Status/properties/recommendedArm        |
            true  | /components/schemas/NewExperiment/properties/halfLife       |
            true  | /components/schemas/NewExperiment/required                  | ["arms", "tau", "key"]
            true  | /components/schemas/NewExperiment/properties/arms/maxItems  | 500
            true  | /components/schemas/NewExperiment/properties/alpha/default  | 0.9
            true  | /components/schemas/NewExperiment/properties/alpha/maximum  | 0.99
            true  | /components/schemas/Decision/properties/round/type          | "string"
            true  | /components/schemas/Decision/properties/arm/nullable        | true
            true  | /components/schemas/Decision/required                       | ["id"]
            true  | /components/schemas/SimulatedChoice/enum                    | ["mean-ts"]
            false | /components/schemas/Status/properties/extra                 | {"type": "string"}
            false | /components/schemas/NewExperiment/properties/extra          | {"type": "string"}
            false | /components/schemas/NewExperiment/properties/arms/maxItems  | 5000
            false | /components/schemas/NewExperiment/properties/tau/description | "Reworded."
            """)
    void theCheckTellsBreaksFromAdditions(boolean breaks, String pointer, String value) {
        JsonNode changed = Contract.DOCUMENT.deepCopy();
        JsonPointer at = JsonPointer.compile(pointer);
        ObjectNode parent = (ObjectNode) changed.at(at.head());
        if (value == null) {
            parent.remove(at.last().getMatchingProperty());
        } else {
            parent.set(at.last().getMatchingProperty(), Api.JSON.readTree(value));
        }

        List<String> found = BreakingChanges.between(Contract.DOCUMENT, changed);

        assertThat(!found.isEmpty()).as("%s", found).isEqualTo(breaks);
    }

    private static List<String> pointers(JsonNode node, String prefix) {
        List<String> all = new ArrayList<>(List.of(prefix));
        node.forEachEntry((name, value) -> all.addAll(pointers(value, prefix + "/" + name)));
        return all;
    }
}
