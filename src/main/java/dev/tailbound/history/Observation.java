package dev.tailbound.history;

import static java.util.Objects.requireNonNullElse;

import dev.tailbound.experiment.Experiment;
import dev.tailbound.experiment.Reported;
import dev.tailbound.experiment.SharedFields;
import dev.tailbound.platform.http.Field;
import dev.tailbound.platform.http.Problem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A call that belongs to no decision. */
record Observation(String arm, Reported reported, @Nullable String segment) {
    static Observation read(Field field) {
        return new Observation(
                SharedFields.armName(
                        field.object(List.of("arm", "segment"), Reported.FIELDS).get("arm")),
                Reported.read(field, field.pointer()),
                SharedFields.segment(field.get("segment")));
    }

    int checkedArm(Experiment experiment) {
        Integer position = experiment.positionOf(arm);
        if (position == null) {
            throw Problem.invalidField(
                    reported.pointer() + "/arm", "is unknown: " + ArmNames.unknown(List.of(arm), experiment));
        }
        return position;
    }

    /** Its digest is stored, so a request that an earlier release took must keep the parts that it had. */
    List<Object> fingerprint() {
        List<Object> parts = new ArrayList<>(List.of(
                arm, requireNonNullElse(reported.loss(), ""), reported.metrics(), requireNonNullElse(segment, "")));
        if (!reported.isPlain()) {
            parts.add(Arrays.asList(reported.failed(), reported.retryAfter(), reported.abandoned()));
        }
        return parts;
    }
}
