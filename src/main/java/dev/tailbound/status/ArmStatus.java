package dev.tailbound.status;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.tailbound.bandit.assessment.ArmClass;
import dev.tailbound.bandit.assessment.Assessment;
import dev.tailbound.bandit.assessment.Draws;
import dev.tailbound.bandit.assessment.Instance;
import dev.tailbound.bandit.evidence.Evidence;
import dev.tailbound.bandit.risk.Profile;
import dev.tailbound.bandit.safeguard.Health;
import dev.tailbound.bandit.traffic.Traffic;
import dev.tailbound.experiment.Experiment;
import dev.tailbound.state.ExperimentState;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

public record ArmStatus(
        String key,
        boolean active,
        @Nullable Health health,
        long decisions,
        long losses,
        long pending,
        long imported,
        long timedOut,
        long cancelled,
        long evidence,
        @Nullable Double mean,
        @Nullable List<Double> meanInterval,
        @Nullable Double stdDev,
        @Nullable Double risk,
        @Nullable List<Double> riskInterval,
        @Nullable Double feasibleProbability,
        double selectionProbability,
        @JsonProperty("class") @Nullable ArmClass armClass) {

    static ArmStatus of(ExperimentState state, Assessment assessment, int arm, double selectionProbability) {
        Experiment experiment = state.experiment();
        boolean active = experiment.arms().get(arm).isActive();

        Profile estimate = assessment.standings().of(arm, 0);
        Draws draws = assessment.draws(arm, 0);
        Instance estimated = assessment.estimated();
        Traffic.Counts counts = state.learner().traffic().of(arm);
        Evidence evidence = state.learner().knowledge().arm(arm);
        Integer pinned = experiment.pinnedArm();
        double whenPinned = Objects.equals(pinned, arm) ? 1 : 0;
        return new ArmStatus(
                experiment.armName(arm),
                active,
                active ? state.learner().health(arm) : null,
                counts.decisions(),
                counts.losses(),
                counts.pending(),
                counts.imported(),
                counts.timedOut(),
                counts.cancelled(),
                Math.round(state.learner().knowledge().rememberedLosses(arm)),
                evidence.mean(),
                draws == null ? null : ends(draws.meanInterval()),
                evidence.moments().stdDev(),
                estimate == null ? null : estimate.risk(),
                draws == null ? null : ends(draws.riskInterval()),
                draws == null ? null : draws.shareWithin(experiment.budget()),
                pinned == null ? selectionProbability : whenPinned,
                active && estimated != null ? estimated.classOf(arm) : null);
    }

    private static List<Double> ends(Draws.Interval interval) {
        return List.of(interval.low(), interval.high());
    }
}
