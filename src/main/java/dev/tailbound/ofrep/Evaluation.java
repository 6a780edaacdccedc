package dev.tailbound.ofrep;

import static java.util.Objects.requireNonNullElse;

import dev.tailbound.bandit.assessment.Assessment;
import dev.tailbound.bandit.assessment.Draws;
import dev.tailbound.bandit.assessment.Instance;
import dev.tailbound.decision.Decision;
import dev.tailbound.experiment.Experiment;
import dev.tailbound.state.ExperimentState;
import java.util.Map;

record Evaluation(String key, String value, String variant, String reason, Map<String, Object> metadata) {
    static Evaluation of(String key, Decision decision) {
        String reason = switch (decision.reason()) {
            case PINNED -> "STATIC";
            case STICKY -> "TARGETING_MATCH";
            case WARM_UP, WITHIN_BUDGET, LEAST_RISK -> "SPLIT";
        };
        return new Evaluation(
                key,
                decision.arm(),
                decision.arm(),
                reason,
                Map.of("decisionId", decision.id(), "round", decision.round(), "reason", decision.reason()));
    }

    /** The pinned arm, or else the recommended one, or else the first. It is no decision, so it has no id. */
    static Evaluation standing(ExperimentState state) {
        Experiment experiment = state.experiment();
        Instance estimated =
                state.learner().assess(Assessment.DRAWS, Draws.Recipe::draw).estimated();
        String arm = experiment.armName(requireNonNullElse(
                experiment.pinnedArm(), estimated == null ? experiment.activeArms()[0] : estimated.optimalArm()));
        return new Evaluation(experiment.key(), arm, arm, "STATIC", Map.of());
    }
}
