package dev.tailbound.experiment;

import static java.util.Objects.requireNonNull;

import dev.tailbound.bandit.routing.Baseline;
import dev.tailbound.platform.http.Field;
import dev.tailbound.platform.http.Problem;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The setting {@code baseline}: the share of decisions that go by these weights, by the arm's name. */
record FixedSplit(double share, Map<String, Double> weights) {
    /** It merges, and a null removes. */
    static UnaryOperator<@Nullable FixedSplit> patch(Field field) {
        if (!field.isPresent()) {
            return before -> field.isMentioned() ? null : before;
        }
        Field weights = field.object("share", "weights").get("weights");
        Double share = field.get("share").optional(present -> present.number(0, 1));
        Map<String, Double> given = new HashMap<>();
        if (weights.isPresent()) {
            weights.names()
                    .forEach(arm -> given.put(arm, weights.get(arm).orElse(0.0, weight -> weight.number(0, 1e15))));
        }
        return before -> {
            if (before == null && (share == null || given.isEmpty())) {
                throw field.get(share == null ? "share" : "weights")
                        .invalid("is required: a baseline needs a share and weights");
            }
            Map<String, Double> after = new TreeMap<>(before == null ? Map.of() : before.weights);
            after.putAll(given);
            after.values().removeIf(weight -> weight == 0);
            return new FixedSplit(share != null ? share : requireNonNull(before).share, after);
        };
    }

    Baseline byPosition(Map<String, Integer> positions) {
        Map<Integer, Double> byArm = new TreeMap<>();
        weights.forEach((arm, weight) -> byArm.put(requireNonNull(positions.get(arm)), weight));
        return new Baseline(share, byArm);
    }

    void check(Collection<String> active, Predicate<String> isArm) {
        weights.keySet().stream().filter(isArm.negate()).findFirst().ifPresent(arm -> {
            throw Problem.invalidField("/baseline/weights/" + Field.escaped(arm), "is not one of the arms");
        });
        if (active.stream().noneMatch(weights::containsKey)) {
            throw Problem.invalidField("/baseline/weights", "must give some active arm a weight above 0");
        }
    }
}
