package dev.tailbound.history;

import dev.tailbound.experiment.Arm;
import dev.tailbound.experiment.Experiment;
import dev.tailbound.files.cells.Cells;
import dev.tailbound.platform.text.UserText;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds the arm that a file means by a name. */
final class ArmNames {
    private final Experiment experiment;
    private final Map<String, List<Integer>> byLooseName;

    ArmNames(Experiment experiment) {
        this.experiment = experiment;
        this.byLooseName = IntStream.range(0, experiment.arms().size())
                .boxed()
                .collect(Collectors.groupingBy(arm -> Cells.canonical(experiment.armName(arm))));
    }

    /** The name as an export writes it, or as it stands, or else the one arm that it can mean. */
    @Nullable
    Integer find(String cell) {
        Integer exported = experiment.positionOf(Cells.unescapeFormula(cell));
        Integer exact = exported != null ? exported : experiment.positionOf(cell);
        if (exact != null) {
            return exact;
        }
        List<Integer> alike = byLooseName.getOrDefault(Cells.canonical(cell), List.of());
        return alike.size() == 1 ? alike.get(0) : null;
    }

    static String unknown(List<String> names, Experiment experiment) {
        String hint = experiment.arms().stream()
                .map(Arm::name)
                .filter(arm -> names.stream().anyMatch(name -> arm.equalsIgnoreCase(Cells.canonical(name))))
                .findFirst()
                .map(arm -> "Did you mean " + UserText.quoted(arm) + "? Names must match exactly")
                .orElse("Check the spelling and the file's encoding, or add arms with PATCH");
        return "the experiment has no arm " + UserText.quotedList(names, 200) + ". " + hint;
    }
}
