package dev.tailbound.experiment;

import dev.tailbound.platform.http.Field;
import dev.tailbound.platform.http.Problem;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** The settings that a PATCH can change, as a request gives them. Creation applies the same to the defaults. */
record SettingsPatch(List<UnaryOperator<Settings>> changes, boolean namesTimeoutLoss, CriteriaPatch criteria) {
    static final List<String> FIELDS = Stream.concat(
                    Setting.ALL.stream().map(Setting::name), Stream.of("budgets", "tauBySegment", "timeoutMetrics"))
            .toList();

    static SettingsPatch read(Field body) {
        return new SettingsPatch(
                Setting.ALL.stream().map(setting -> setting.read(body)).toList(),
                body.get("timeoutLoss").isPresent(),
                CriteriaPatch.read(body));
    }

    Settings applyTo(Settings before) {
        Settings after = before;
        for (UnaryOperator<Settings> change : changes) {
            after = change.apply(after);
        }
        boolean hasTimeout = after.get(Setting.LOSS_TIMEOUT) != null;
        // Removing the timeout removes its loss too.
        after = hasTimeout || namesTimeoutLoss ? after : after.with(Setting.TIMEOUT_LOSS, null);
        Double timeoutLoss = after.get(Setting.TIMEOUT_LOSS);
        if (hasTimeout != (timeoutLoss != null)) {
            throw Problem.invalidField(
                    hasTimeout ? "/timeoutLoss" : "/lossTimeout",
                    "is required: lossTimeout and timeoutLoss go together");
        }
        if (timeoutLoss != null && !after.lossRange().contains(timeoutLoss)) {
            throw Problem.invalidField("/timeoutLoss", "must lie within lossRange");
        }
        Double failureLoss = after.get(Setting.FAILURE_LOSS);
        if (failureLoss != null && !after.lossRange().contains(failureLoss)) {
            throw Problem.invalidField("/failureLoss", "must lie within lossRange");
        }
        return new Settings(
                after.policy(),
                after.measure(),
                after.sticky(),
                criteria.applyTo(before.criteria(), hasTimeout),
                after.values());
    }
}
