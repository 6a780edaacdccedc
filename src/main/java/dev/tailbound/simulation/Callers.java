package dev.tailbound.simulation;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** One segment, or all callers where the scenario has none, and the world as they meet it. */
record Callers(@Nullable String segment, double share, World world) {
    static List<Callers> of(World common) {
        Scenario scenario = common.scenario();
        List<Conditions.Segment> segments = scenario.conditionsOrNone().segments();
        double total = segments.stream().mapToDouble(Conditions.Segment::share).sum();
        return segments.isEmpty()
                ? List.of(new Callers(null, 1, common))
                : segments.stream()
                        .map(each -> new Callers(each.key(), each.share() / total, new World(scenario.of(each))))
                        .toList();
    }
}
