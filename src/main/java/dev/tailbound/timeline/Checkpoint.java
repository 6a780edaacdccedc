package dev.tailbound.timeline;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.tailbound.bandit.assessment.Assessment;
import dev.tailbound.bandit.risk.Profile;
import dev.tailbound.bandit.traffic.Traffic;
import dev.tailbound.experiment.Experiment;
import dev.tailbound.state.ExperimentState;
import dev.tailbound.state.RegretView;
import dev.tailbound.state.Served;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An experiment at one round, as the timeline shows it. Counts are running totals. */
public record Checkpoint(
        long round,
        Instant at,
        long losses,
        long cancelled,
        double tau,
        @Nullable Double feasibilityProbability,
        RegretView regret,
        Served served,
        List<ArmPoint> arms) {
    /** Fewer than the status takes, because these are drawn while the experiment is locked. */
    static final int DRAWS = 200;

    private static final long FIRST_SPACING = 10;
    private static final int MAX_POINTS = 499;
    private static final int MAX_ARM_POINTS = 30_000;

    public record ArmPoint(
            String key,
            long decisions,
            @Nullable Double mean,
            @Nullable Double risk,
            @JsonInclude(JsonInclude.Include.NON_EMPTY) Map<String, Profile> metrics) {}

    public static Checkpoint of(
            ExperimentState state, Assessment assessment, @Nullable Double probability, Instant at) {
        Experiment experiment = state.experiment();
        Traffic traffic = state.common().traffic();
        List<ArmPoint> arms = new ArrayList<>();
        for (int arm = 0; arm < experiment.arms().size(); arm++) {
            Profile estimate = assessment.standings().of(arm, 0);
            arms.add(new ArmPoint(
                    experiment.armName(arm),
                    traffic.of(arm).decisions(),
                    assessment.standings().evidence(arm, 0).mean(),
                    estimate == null ? null : estimate.risk(),
                    experiment.aim().named(Arrays.asList(assessment.standings().profiles(arm)))));
        }
        return new Checkpoint(
                state.rounds(),
                at,
                traffic.total().losses(),
                traffic.total().cancelled(),
                experiment.budget().tau(),
                probability,
                RegretView.of(experiment, state.learners().everyone(), assessment),
                Served.of(state.common(), experiment.budget()),
                arms);
    }

    /** Checkpoints stand at multiples of this. It doubles as the rounds grow, and every other one is then dropped. */
    static long spacing(long rounds, int arms) {
        long points = Math.min(MAX_POINTS, MAX_ARM_POINTS / arms);
        long spacing = FIRST_SPACING;
        while (rounds / spacing > points) {
            spacing *= 2;
        }
        return spacing;
    }
}
