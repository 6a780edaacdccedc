package dev.tailbound.experiment;

import dev.tailbound.platform.http.Json;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/** The part of an experiment that a PATCH can change. */
record Revision(
        double tau,
        double alpha,
        List<String> arms,
        @Nullable String pinnedArm) {
    static Revision of(Experiment experiment) {
        return new Revision(
                experiment.definition().tau(),
                experiment.definition().alpha(),
                experiment.activeNames(),
                experiment.pinnedArmName());
    }

    /** The fields that differ, with their new values. */
    ObjectNode changesSince(Revision before) {
        ObjectNode changes = Json.MAPPER.valueToTree(this);
        Json.MAPPER.<ObjectNode>valueToTree(before).forEachEntry((name, value) -> {
            if (value.equals(changes.get(name))) {
                changes.remove(name);
            }
        });
        return changes;
    }
}
