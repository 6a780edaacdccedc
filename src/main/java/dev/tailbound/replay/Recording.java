package dev.tailbound.replay;

import dev.tailbound.bandit.posterior.Dice;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.Discrete;
import dev.tailbound.bandit.risk.Profile;
import dev.tailbound.platform.files.Cells;
import dev.tailbound.platform.files.LossFile;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;

/** A file's losses by arm. Its own mean and risk per arm are the truth that a replay is judged by. */
record Recording(List<String> arms, List<double[]> losses, long skipped) {
    static Recording read(LossFile file) throws IOException {
        Map<String, DoubleStream.Builder> byArm = new LinkedHashMap<>();
        long skipped = file.read(
                (line, cell, loss) -> byArm.computeIfAbsent(Cells.armName(line, cell), name -> DoubleStream.builder())
                        .add(loss));
        return new Recording(
                List.copyOf(byArm.keySet()),
                byArm.values().stream().map(losses -> losses.build().toArray()).toList(),
                skipped);
    }

    /** A row of the arm, drawn at random with replacement. */
    double draw(int arm, Dice dice) {
        return losses.get(arm)[dice.below(losses.get(arm).length)];
    }

    List<Profile> profiles(Budget budget) {
        return losses.stream().map(arm -> budget.profileOf(Discrete.of(arm))).toList();
    }
}
