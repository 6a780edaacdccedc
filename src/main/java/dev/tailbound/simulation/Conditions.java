package dev.tailbound.simulation;

import dev.tailbound.experiment.Limits;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What makes a scenario like production. It is stored as part of one.
 *
 * @param callsPerSecond null where there is no clock
 * @param failureLoss null where no arm fails
 */
record Conditions(
        @Nullable Double callsPerSecond,
        List<Segment> segments,
        @Nullable Limits limits,
        @Nullable Double failureLoss) {
    static final Conditions NONE = new Conditions(null, List.of(), null, null);

    /** The share is of all calls. The arms are those that it meets otherwise, by name. */
    record Segment(String key, double share, @Nullable Double tau, Map<String, SimulatedArm> arms) {}

    Map<String, Double> tauBySegment() {
        return segments.stream()
                .filter(segment -> segment.tau() != null)
                .collect(Collectors.toMap(Segment::key, Segment::tau));
    }
}
