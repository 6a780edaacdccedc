package dev.tailbound.experiment;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.tailbound.bandit.routing.Limit;
import dev.tailbound.platform.http.Field;
import dev.tailbound.platform.http.Problem;
import dev.tailbound.platform.text.UserText;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The setting: limits by the arm's name. Those of a retired arm are kept for its return. */
public record Limits(@JsonValue Map<String, Limit> byArm) {
    private static final double ROUNDING = 1e-9;

    @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
    public Limits {
        byArm = new TreeMap<>(byArm);
    }

    /** It merges by arm and by field, and a null removes. */
    public static UnaryOperator<@Nullable Limits> patch(Field field) {
        if (!field.isPresent()) {
            return before -> field.isMentioned() ? null : before;
        }
        if (field.names().size() > 2 * Arm.MAX_ACTIVE) {
            throw field.invalid("names more arms than there can be");
        }
        Map<String, UnaryOperator<Limit>> changes = new HashMap<>();
        field.names().forEach(arm -> changes.put(arm, patchOfArm(field.get(arm))));
        return before -> {
            Map<String, Limit> after = new HashMap<>(before == null ? Map.of() : before.byArm);
            changes.forEach((arm, change) -> after.put(arm, change.apply(after.getOrDefault(arm, Limit.NONE))));
            after.values().removeIf(Limit.NONE::equals);
            return after.isEmpty() ? null : new Limits(after);
        };
    }

    public Map<Integer, Limit> byPosition(Map<String, Integer> positions) {
        Map<Integer, Limit> limits = new TreeMap<>();
        byArm.forEach((arm, limit) -> limits.put(requireNonNull(positions.get(arm)), limit));
        return limits;
    }

    /** Refuses limits that name no arm, or that cannot all hold. */
    public void check(Collection<String> active, Predicate<String> isArm) {
        byArm.forEach((arm, limit) -> {
            if (!isArm.test(arm)) {
                throw Problem.invalidField(pointer(arm), "is not one of the arms");
            }
            if (limit.leastShare() > limit.mostShare()) {
                throw Problem.invalidField(pointer(arm) + "/minShare", "is above the arm's maxShare");
            }
        });
        List<Limit> all =
                active.stream().map(arm -> byArm.getOrDefault(arm, Limit.NONE)).toList();
        double least = all.stream().mapToDouble(Limit::leastShare).sum();
        double most = all.stream().mapToDouble(Limit::mostShare).sum();
        if (least > 1 + ROUNDING) {
            throw Problem.invalidField(
                    "/limits",
                    "promise more than all decisions: minShare adds up to " + UserText.rounded(least)
                            + " over the active arms");
        }
        if (most < 1 - ROUNDING) {
            throw Problem.invalidField(
                    "/limits",
                    "leave some decisions without an arm: maxShare adds up to " + UserText.rounded(most)
                            + " over the active arms");
        }
    }

    void checkTimeout(boolean hasTimeout) {
        byArm.forEach((arm, limit) -> {
            if (limit.maxInFlight() != null && !hasTimeout) {
                throw Problem.invalidField(
                        pointer(arm) + "/maxInFlight",
                        "needs a lossTimeout, or reports that get lost would fill it for good");
            }
        });
    }

    private static UnaryOperator<Limit> patchOfArm(Field field) {
        if (!field.isPresent()) {
            return before -> Limit.NONE;
        }
        field.object("maxInFlight", "maxRate", "maxShare", "minShare");
        Edit<Integer> inFlight = Edit.read(field.get("maxInFlight"), calls -> calls.integer(1, Integer.MAX_VALUE));
        Edit<Limit.Rate> rate = Edit.read(
                field.get("maxRate"),
                given -> new Limit.Rate(
                        given.object("calls", "per").get("calls").integer(1, Integer.MAX_VALUE),
                        given.get("per").duration(Duration.ofSeconds(1), 31)));
        Edit<Double> most = Edit.read(field.get("maxShare"), share -> share.number(0, 1));
        Edit<Double> least = Edit.read(field.get("minShare"), share -> share.number(0, 1));
        return before -> new Limit(
                inFlight.applyTo(before.maxInFlight()),
                rate.applyTo(before.maxRate()),
                most.applyTo(before.maxShare()),
                least.applyTo(before.minShare()));
    }

    private static String pointer(String arm) {
        return "/limits/" + Field.escaped(arm);
    }
}
