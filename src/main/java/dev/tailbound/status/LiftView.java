package dev.tailbound.status;

import dev.tailbound.bandit.routing.Baseline;
import dev.tailbound.bandit.routing.Lift;
import dev.tailbound.bandit.routing.LiftSide;
import dev.tailbound.bandit.routing.Routing;
import dev.tailbound.experiment.Experiment;
import dev.tailbound.state.ExperimentState;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What the learner gains over the baseline. The saving is in the metric that is minimised.
 *
 * @param reason why the two sides cannot be compared; null if they can
 */
record LiftView(
        Calls baseline,
        Calls learned,
        @Nullable Double meanSaved,
        @Nullable List<Double> meanSavedInterval,
        @Nullable String reason) {
    /** The metrics are means, by name. */
    record Calls(
            long losses,
            @Nullable Double mean,
            @Nullable Double risk,
            @Nullable Double failureRate,
            Map<String, Double> metrics) {
        static Calls of(LiftSide side, Experiment experiment) {
            List<@Nullable Double> means = new ArrayList<>();
            IntStream.range(0, experiment.aim().metrics().size()).forEach(metric -> means.add(side.mean(metric)));
            return new Calls(
                    side.calls(),
                    side.mean(0),
                    side.risk(experiment.budget()),
                    side.failureRate(),
                    experiment.aim().named(means));
        }
    }

    /** Null without a baseline. */
    static @Nullable LiftView of(ExperimentState state) {
        Experiment experiment = state.experiment();
        Baseline baseline = experiment.routing().baseline();
        if (baseline == null) {
            return null;
        }
        Lift lift = Lift.of(state.common().notes(), baseline);
        int minimized = state.common().settings().goal().minimized();
        String reason = reasonNotToCompare(lift, experiment.routing());
        return new LiftView(
                Calls.of(lift.baseline(), experiment),
                Calls.of(lift.learned(), experiment),
                reason == null ? lift.meanSaved(minimized) : null,
                reason == null ? lift.meanSavedInterval(minimized) : null,
                reason);
    }

    private static @Nullable String reasonNotToCompare(Lift lift, Routing routing) {
        if (routing.hasSharedLimit() || lift.wasLimited()) {
            return "The saving is not known, because both sides share an arm's limit, and each takes calls that the other could have had. The comparison starts afresh when the limits are removed.";
        }
        return lift.metScarceArms()
                ? "The saving is not known, because an arm was often crowded or out of quota, and each side took room that the other could have had. New weights start the comparison afresh."
                : null;
    }
}
