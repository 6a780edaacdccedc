package dev.tailbound.experiment;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The part of an experiment that a PATCH can change. */
record Revision(
        double tau,
        double alpha,
        List<String> arms,
        @Nullable String pinnedArm,
        Settings settings) {
    static Revision of(Experiment experiment) {
        return new Revision(
                experiment.definition().tau(),
                experiment.definition().alpha(),
                experiment.activeNames(),
                experiment.pinnedArmName(),
                experiment.settings());
    }
}
