package dev.tailbound.ofrep;

import static java.util.Objects.requireNonNullElse;

import dev.tailbound.bandit.assessment.Assessment;
import dev.tailbound.bandit.assessment.Draws;
import dev.tailbound.decision.Decision;
import dev.tailbound.experiment.Experiment;
import dev.tailbound.state.ExperimentState;
import java.util.Map;
import java.util.TreeMap;

record Evaluation(String key, String value, String variant, String reason, Map<String, Object> metadata) {
    static Evaluation of(String key, Decision decision) {
        String reason = switch (decision.reason()) {
            case PINNED -> "STATIC";
            case STICKY -> "TARGETING_MATCH";
            case WARM_UP, WITHIN_BUDGET, LEAST_RISK -> "SPLIT";
        };
        Map<String, Object> metadata = new TreeMap<>(
                Map.of("decisionId", decision.id(), "round", decision.round(), "reason", decision.reason()));
        if (decision.safeguard() != null) {
            metadata.put("safeguard", decision.safeguard());
        }
        return new Evaluation(key, decision.arm(), decision.arm(), reason, metadata);
    }

    /** The pinned arm, or else the recommended one, or else the first. It is no decision, so it has no id. */
    static Evaluation standing(ExperimentState state) {
        Experiment experiment = state.experiment();
        Integer recommended =
                state.learner().assess(Assessment.DRAWS, Draws.Recipe::draw).recommendedArm();
        String arm = experiment.armName(requireNonNullElse(
                experiment.pinnedArm(),
                requireNonNullElse(recommended, experiment.activeArms()[0])));
        return new Evaluation(experiment.key(), arm, arm, "STATIC", Map.of());
    }
}
