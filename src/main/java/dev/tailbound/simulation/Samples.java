package dev.tailbound.simulation;

import static java.util.Objects.requireNonNull;

import dev.tailbound.bandit.posterior.Dice;
import dev.tailbound.experiment.Arm;
import dev.tailbound.platform.files.Cells;
import dev.tailbound.platform.files.FileFault;
import dev.tailbound.platform.files.LossFile;
import dev.tailbound.platform.http.ProblemType;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A file of losses as a simulation's arms. Where the file holds more than a simulation takes, the largest arms are thinned
 * at random, the same way each time.
 */
record Samples(List<SampledArm> arms, long losses, long kept, long skipped) {
    record SampledArm(String key, List<Double> samples) {}

    static Samples read(LossFile file, int limit) throws IOException {
        Map<String, Selection> byArm = new LinkedHashMap<>();
        long skipped = file.read((line, cell, loss) -> {
            byArm.computeIfAbsent(Cells.armName(line, cell), name -> newArm(name, line, byArm.size())).unseen++;
        });
        long losses = byArm.values().stream().mapToLong(arm -> arm.unseen).sum();
        if (losses == 0) {
            throw ProblemType.INVALID_REQUEST.because("The file has no row with a loss.");
        }
        shareOut(limit, List.copyOf(byArm.values()));
        Dice dice = new Dice();
        file.read((line, cell, loss) ->
                requireNonNull(byArm.get(Cells.armName(line, cell))).offer(loss, dice));
        List<SampledArm> arms = new ArrayList<>();
        byArm.forEach((name, selection) -> arms.add(new SampledArm(name, selection.kept)));
        return new Samples(arms, losses, Math.min(losses, limit), skipped);
    }

    private static Selection newArm(String name, long line, int armsSoFar) {
        if (armsSoFar == Arm.MAX_ACTIVE) {
            throw FileFault.atLine(line, "the file has more than " + Arm.MAX_ACTIVE + " arms. Check the arm column");
        }
        if (name.codePointCount(0, name.length()) > Arm.MAX_NAME_LENGTH) {
            throw FileFault.atLine(line, "the arm's name has more than " + Arm.MAX_NAME_LENGTH + " characters");
        }
        return new Selection();
    }

    /** Small arms keep everything, and the others get even shares of what is left. */
    private static void shareOut(int limit, List<Selection> arms) {
        List<Selection> bySize =
                arms.stream().sorted(Comparator.comparingInt(arm -> arm.unseen)).toList();
        int left = limit;
        for (int i = 0; i < bySize.size(); i++) {
            Selection arm = bySize.get(i);
            arm.quota = Math.min(arm.unseen, left / (bySize.size() - i));
            left -= arm.quota;
        }
    }

    /** Selection sampling: every set of {@code quota} losses is as likely as any other. */
    private static final class Selection {
        final List<Double> kept = new ArrayList<>();
        int unseen;
        int quota;

        void offer(double loss, Dice dice) {
            if (dice.below(unseen--) < quota - kept.size()) {
                kept.add(loss);
            }
        }
    }
}
