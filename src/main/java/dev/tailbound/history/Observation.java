package dev.tailbound.history;

import static java.util.Objects.requireNonNullElse;

import dev.tailbound.experiment.Aim;
import dev.tailbound.experiment.Experiment;
import dev.tailbound.experiment.LossRange;
import dev.tailbound.experiment.SharedFields;
import dev.tailbound.platform.http.Field;
import dev.tailbound.platform.http.Problem;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A loss that belongs to no decision, as it was sent at this JSON pointer. */
record Observation(
        String pointer,
        String arm,
        double loss,
        Map<String, Double> metrics,
        @Nullable String segment) {
    static Observation read(Field field) {
        return new Observation(
                field.pointer(),
                SharedFields.armName(
                        field.object("arm", "loss", "metrics", "segment").get("arm")),
                field.get("loss").loss(),
                Aim.readValues(field.get("metrics")),
                SharedFields.segment(field.get("segment")));
    }

    /** The arm's position, if the experiment accepts the observation. */
    int checkedArm(Experiment experiment) {
        Integer position = experiment.positionOf(arm);
        if (position == null) {
            throw Problem.invalidField(pointer + "/arm", "is unknown: " + ArmNames.unknown(List.of(arm), experiment));
        }
        LossRange range = experiment.settings().lossRange();
        if (!range.contains(loss)) {
            throw Problem.invalidField(pointer + "/loss", "of " + range.complaint(loss));
        }
        return position;
    }

    double[] checkedValues(Experiment experiment) {
        return experiment.aim().values(loss, metrics, pointer + "/metrics");
    }

    /** Its digest is stored, so this must not change between releases. */
    List<Object> fingerprint() {
        return List.of(arm, loss, metrics, requireNonNullElse(segment, ""));
    }
}
