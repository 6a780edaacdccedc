package dev.tailbound.experiment;

import dev.tailbound.platform.http.Field;
import dev.tailbound.platform.http.Problem;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** The criteria as a request gives them. In each map, a null value removes its name, and a null map removes all. */
record CriteriaPatch(
        List<Aim.LimitPatch> budgets,
        Edit<Map<String, Optional<Double>>> tauBySegment,
        Edit<Map<String, Optional<Double>>> timeoutMetrics) {
    private static final int MAX_ENTRIES = 1000;

    static CriteriaPatch read(Field body) {
        return new CriteriaPatch(
                Aim.LimitPatch.readAll(body.get("budgets")),
                Edit.read(body.get("tauBySegment"), CriteriaPatch::entries),
                Edit.read(body.get("timeoutMetrics"), CriteriaPatch::entries));
    }

    /** Timeout metrics go with the timeout. */
    Criteria applyTo(Criteria before, boolean hasTimeout) {
        Map<String, Double> onTimeout = merged(hasTimeout ? before.timeoutMetrics() : Map.of(), timeoutMetrics);
        if (!onTimeout.isEmpty() && !hasTimeout) {
            throw Problem.invalidField("/timeoutMetrics", "needs lossTimeout and timeoutLoss");
        }
        before.aim().values(0, onTimeout, "/timeoutMetrics");
        Map<String, Double> taus = merged(before.tauBySegment(), tauBySegment);
        if (taus.size() > MAX_ENTRIES) {
            throw Problem.invalidField("/tauBySegment", "may name " + MAX_ENTRIES + " segments at most");
        }
        return new Criteria(before.aim().patched(budgets), taus, onTimeout);
    }

    private static Map<String, Double> merged(Map<String, Double> before, Edit<Map<String, Optional<Double>>> edit) {
        if (edit.value() == null) {
            return edit.isMentioned() ? Map.of() : before;
        }
        Map<String, Double> after = new TreeMap<>(before);
        edit.value()
                .forEach((name, value) ->
                        value.ifPresentOrElse(number -> after.put(name, number), () -> after.remove(name)));
        return after;
    }

    private static Map<String, Optional<Double>> entries(Field map) {
        if (map.names().size() > 2 * MAX_ENTRIES) {
            throw map.invalid("has too many names; send " + MAX_ENTRIES + " at most");
        }
        Map<String, Optional<Double>> entries = new HashMap<>();
        for (String name : map.names()) {
            if (!SharedFields.isSegment(name)) {
                throw map.get(name)
                        .invalid("must be a name of 1 to " + SharedFields.MAX_SEGMENT_LENGTH
                                + " characters, with no control characters");
            }
            entries.put(name, Optional.ofNullable(map.get(name).optional(Field::loss)));
        }
        return entries;
    }
}
