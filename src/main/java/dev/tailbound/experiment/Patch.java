package dev.tailbound.experiment;

import static java.util.Objects.requireNonNullElse;

import dev.tailbound.platform.http.Field;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A merge patch. A null is a field that was not mentioned. */
record Patch(
        @Nullable Double tau,
        @Nullable Double alpha,
        @Nullable List<String> arms,
        Edit<String> pinnedArm,
        SettingsPatch settings) {
    static Patch read(Field body) {
        body.object(List.of("tau", "alpha", "arms", "pinnedArm"), SettingsPatch.FIELDS);
        return new Patch(
                body.get("tau").isMentioned() ? body.get("tau").loss() : null,
                body.get("alpha").isMentioned() ? SharedFields.alpha(body.get("alpha")) : null,
                // Generated clients say "no change" to a list with null.
                body.get("arms").optional(arms -> SharedFields.distinctArmNames(arms.items(1, Arm.MAX_ACTIVE))),
                Edit.read(body.get("pinnedArm"), SharedFields::armName),
                SettingsPatch.read(body));
    }

    Revision applyTo(Revision before) {
        return new Revision(
                requireNonNullElse(tau, before.tau()),
                requireNonNullElse(alpha, before.alpha()),
                requireNonNullElse(arms, before.arms()),
                pinnedArm.applyTo(before.pinnedArm()),
                settings.applyTo(before.settings()));
    }
}
