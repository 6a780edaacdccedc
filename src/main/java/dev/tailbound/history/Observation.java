package dev.tailbound.history;

import dev.tailbound.experiment.Experiment;
import dev.tailbound.experiment.LossRange;
import dev.tailbound.experiment.SharedFields;
import dev.tailbound.platform.http.Field;
import dev.tailbound.platform.http.Problem;
import java.util.List;

/** A loss that belongs to no decision, as it was sent at this JSON pointer. */
record Observation(String pointer, String arm, double loss) {
    static Observation read(Field field) {
        return new Observation(
                field.pointer(),
                SharedFields.armName(field.object("arm", "loss").get("arm")),
                field.get("loss").loss());
    }

    /** The arm's position, if the experiment accepts the observation. */
    int checkedArm(Experiment experiment) {
        Integer position = experiment.positionOf(arm);
        if (position == null) {
            throw Problem.invalidField(pointer + "/arm", "is unknown: " + PastLosses.unknown(arm, experiment));
        }
        LossRange range = experiment.settings().lossRange();
        if (!range.contains(loss)) {
            throw Problem.invalidField(pointer + "/loss", "of " + range.complaint(loss));
        }
        return position;
    }

    /** Its digest is stored, so this must not change between releases. */
    List<Object> fingerprint() {
        return List.of(arm, loss);
    }
}
