package dev.tailbound.simulation;

import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.experiment.Limits;
import dev.tailbound.experiment.LossRange;
import dev.tailbound.experiment.SharedFields;
import dev.tailbound.platform.http.Field;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

final class ConditionsReader {
    static final List<String> FIELDS = List.of("callsPerSecond", "segments", "limits", "failureLoss");

    private static final int MAX_SEGMENTS = 20;

    /** Each segment keeps the truth about every arm in every phase. */
    private static final long MAX_TRUTHS = 1_000_000;

    private ConditionsReader() {}

    /** Null for a scenario that has none. */
    static @Nullable Conditions read(Field body, List<SimulatedArm> arms, Budget budget) {
        List<SimulatedArm> states = arms.stream()
                .flatMap(arm -> arm.course().stream())
                .map(SimulatedArm.Change::to)
                .toList();
        Set<String> names = arms.stream().map(SimulatedArm::key).collect(Collectors.toSet());
        Limits limits = Limits.patch(body.get("limits")).apply(null);
        if (limits != null) {
            limits.check(names, names::contains);
        }
        Field rate = body.get("callsPerSecond");
        if (!rate.isPresent()
                && (states.stream().anyMatch(arm -> arm.slots() != null)
                        || (limits != null
                                && limits.byArm().values().stream().anyMatch(limit -> limit.maxRate() != null)))) {
            throw rate.invalid("is required: slots and maxRate need to know how fast the calls come");
        }
        Double callsPerSecond = rate.optional(field -> field.number(1e-3, 1e6));
        List<Conditions.Segment> segments = body.get("segments").orElse(List.of(), field -> segments(field, names));
        Double failureLoss = null;
        if (states.stream().anyMatch(arm -> arm.failureRate() != null)) {
            Field given = body.get("failureLoss");
            failureLoss =
                    given.isPresent() ? given.loss() : SharedFields.defaultFailureLoss(budget, LossRange.ANY, "/arms");
        }
        Conditions conditions = new Conditions(callsPerSecond, segments, limits, failureLoss);
        Stream<SimulatedArm> ofSegments = segments.stream().flatMap(segment -> segment.arms().values().stream());
        long samples = SimulatedArm.samplesIn(Stream.concat(states.stream(), ofSegments));
        long truths = (states.size() - arms.size() + 1L) * arms.size() * segments.size();
        if (!segments.isEmpty() && (samples > ScenarioReader.MAX_SAMPLES || truths > MAX_TRUTHS)) {
            throw body.get("segments")
                    .invalid("make the scenario too large. Send fewer of them, or fewer samples or changes");
        }
        return conditions.equals(Conditions.NONE) ? null : conditions;
    }

    private static List<Conditions.Segment> segments(Field list, Set<String> arms) {
        Set<String> keys = new HashSet<>();
        return list.items(0, MAX_SEGMENTS).stream()
                .map(item -> {
                    String key = item.object("key", "share", "tau", "arms")
                            .get("key")
                            .text(SharedFields.MAX_SEGMENT_LENGTH);
                    if (!keys.add(key)) {
                        throw item.get("key").invalid("repeats a segment; names must differ");
                    }
                    return new Conditions.Segment(
                            key,
                            item.get("share").orElse(1.0, share -> share.number(1e-9, 1e9)),
                            item.get("tau").optional(Field::loss),
                            item.get("arms").orElse(Map.of(), own -> ownArms(own, arms)));
                })
                .toList();
    }

    private static Map<String, SimulatedArm> ownArms(Field own, Set<String> arms) {
        Map<String, SimulatedArm> byName = new TreeMap<>();
        for (String name : own.names()) {
            if (!arms.contains(name)) {
                throw own.get(name).invalid("is not one of the arms");
            }
            byName.put(name, ScenarioReader.plain(name, own.get(name)));
        }
        return byName;
    }
}
