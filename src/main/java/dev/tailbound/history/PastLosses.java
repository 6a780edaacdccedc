package dev.tailbound.history;

import dev.tailbound.experiment.Arm;
import dev.tailbound.experiment.ChangeLog;
import dev.tailbound.experiment.Experiment;
import dev.tailbound.platform.files.Cells;
import dev.tailbound.platform.files.FileFault;
import dev.tailbound.platform.http.Field;
import dev.tailbound.platform.text.UserText;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Losses gathered outside the experiment's lock, in memory that does not grow with their number. */
final class PastLosses {
    private final Experiment experiment;
    private final History history;
    private final Map<String, List<Integer>> byLooseName;
    private long count;

    PastLosses(Experiment experiment) {
        this.experiment = experiment;
        this.history = new History(
                experiment.aim().metrics().size(),
                experiment.arms().size(),
                experiment.settings().halfLifeOrInfinity());
        this.byLooseName = IntStream.range(0, experiment.arms().size())
                .boxed()
                .collect(Collectors.groupingBy(arm -> Cells.canonical(experiment.armName(arm))));
    }

    void addRow(long line, String cell, double loss) {
        Integer arm = armIn(cell);
        if (arm == null) {
            throw FileFault.atLine(line, unknown(cell, experiment));
        }
        if (!experiment.settings().lossRange().contains(loss)) {
            throw FileFault.atLine(
                    line, "the loss " + experiment.settings().lossRange().complaint(loss));
        }
        add(arm, null, new double[] {loss});
    }

    void addObservation(Field field) {
        Observation observation = Observation.read(field);
        add(observation.checkedArm(experiment), observation.segment(), observation.checkedValues(experiment));
    }

    Import toCommand(long skipped, ChangeLog changes) {
        return new Import(experiment, history, new Import.Imported(count, skipped), changes);
    }

    private void add(int arm, @Nullable String segment, double[] values) {
        history.add(arm, segment, values);
        count++;
    }

    /** The name as an export writes it, or as it stands, or else the one arm that it can mean. */
    private @Nullable Integer armIn(String cell) {
        Integer exported = experiment.positionOf(Cells.unguarded(cell));
        Integer exact = exported != null ? exported : experiment.positionOf(cell);
        if (exact != null) {
            return exact;
        }
        List<Integer> alike = byLooseName.getOrDefault(Cells.canonical(cell), List.of());
        return alike.size() == 1 ? alike.get(0) : null;
    }

    static String unknown(String name, Experiment experiment) {
        String hint = experiment.arms().stream()
                .map(Arm::name)
                .filter(arm -> arm.equalsIgnoreCase(Cells.canonical(name)))
                .findFirst()
                .map(arm -> "Did you mean " + UserText.quoted(arm) + "? Names must match exactly")
                .orElse("Check its spelling and the file's encoding, or add the arm with PATCH");
        return "the experiment has no arm " + UserText.quoted(name) + ". " + hint;
    }
}
