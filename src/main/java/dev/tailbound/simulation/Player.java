package dev.tailbound.simulation;

import dev.tailbound.bandit.experiment.CallerView;
import dev.tailbound.bandit.experiment.Learners;
import dev.tailbound.bandit.safeguard.Incident;
import dev.tailbound.bandit.segment.Segments;
import dev.tailbound.bandit.traffic.Call;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One policy in one run. Its learners keep the evidence and the counts. */
interface Player {
    Learners learners();

    /** Serves the next round, at this time in milliseconds. */
    Call play(@Nullable String segment, long now);

    /** The paper's baselines and the balancer know nothing of segments. */
    default CallerView caller(@Nullable String segment) {
        return learners().everyone();
    }

    /** An incident that only closes an earlier one is no change that was noticed. */
    default int incidents() {
        Stream<Incident> ofSegments =
                learners().segments().incidents().stream().map(Segments.SegmentIncident::incident);
        return (int) Stream.concat(learners().common().changes().incidents().stream(), ofSegments)
                .filter(incident -> !incident.isCleared())
                .count();
    }

    /** What the policy makes of the instance once the run is over. */
    Verdict verdict(@Nullable String segment);

    record Verdict(@Nullable Boolean flag, boolean confident) {}
}
