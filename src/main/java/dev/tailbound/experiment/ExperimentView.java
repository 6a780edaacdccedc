package dev.tailbound.experiment;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import dev.tailbound.bandit.assessment.Assessment;
import dev.tailbound.bandit.risk.Gaussian;
import dev.tailbound.bandit.risk.RiskMeasure;
import dev.tailbound.platform.http.Json;
import dev.tailbound.platform.text.UserText;
import java.math.BigInteger;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/** An experiment as the API shows it. */
record ExperimentView(
        String key,
        List<String> arms,
        List<String> retiredArms,
        @Nullable String pinnedArm,
        double alpha,
        double tau,
        Policy policy,
        RiskMeasure riskMeasure,
        @Nullable Double rho,
        @Nullable Double gamma,
        BigInteger seed,
        @Nullable Map<String, Gaussian> truth,
        boolean sticky,
        String minimize,
        List<Aim.Limit> budgets,
        Map<String, Double> tauBySegment,
        Map<String, Double> timeoutMetrics,
        @JsonAnyGetter Map<String, @Nullable Object> settings,
        Instant createdAt,
        List<String> warnings) {
    static ExperimentView of(Experiment experiment) {
        Definition definition = experiment.definition();
        Settings settings = definition.settings();
        Map<String, @Nullable Object> values = new LinkedHashMap<>();
        Setting.ALL.forEach(setting -> values.put(setting.name(), settings.get(setting)));
        Map<String, Gaussian> truth = new LinkedHashMap<>();
        experiment.arms().stream()
                .filter(arm -> arm.truth() != null)
                .forEach(arm -> truth.put(arm.name(), arm.truth()));
        return new ExperimentView(
                definition.key(),
                experiment.activeNames(),
                experiment.arms().stream()
                        .filter(arm -> !arm.isActive())
                        .map(Arm::name)
                        .toList(),
                experiment.pinnedArmName(),
                definition.alpha(),
                definition.tau(),
                settings.policy(),
                settings.measure().kind(),
                settings.measure().rho(),
                settings.measure().gamma(),
                requireNonNull(definition.seed()),
                truth.isEmpty() ? null : truth,
                settings.sticky(),
                experiment.aim().minimize(),
                experiment.aim().budgets(),
                settings.criteria().tauBySegment(),
                settings.criteria().timeoutMetrics(),
                values,
                experiment.createdAt(),
                warnings(definition));
    }

    /** The fields that a patch has changed, with their new values. */
    ObjectNode changesSince(ExperimentView before) {
        ObjectNode changes = Json.MAPPER.valueToTree(this);
        Json.MAPPER.<ObjectNode>valueToTree(before).forEachEntry((name, value) -> {
            if (value.equals(changes.get(name))) {
                changes.remove(name);
            }
        });
        return changes.remove(List.of("retiredArms", "warnings"));
    }

    private static List<String> warnings(Definition definition) {
        List<String> warnings = new ArrayList<>();
        if (definition.alpha() < 0.5) {
            warnings.add("With alpha " + UserText.number(definition.alpha())
                    + " the tail is most of the losses. For the worst 5%, alpha is 0.95.");
        }
        if (definition.settings().measure().kind() == RiskMeasure.CVAR_PAPER) {
            warnings.add(
                    "cvar-paper is the paper's equation (4), which is not CVaR: it multiplies the mean by alpha / (1 - alpha). For a budget in the losses' unit, set riskMeasure to cvar.");
        }
        Double halfLife = definition.settings().halfLife();
        if (halfLife != null && halfLife / Math.log(2) * (1 - definition.alpha()) < Assessment.SAFE_TAIL_LOSSES) {
            warnings.add(
                    "This halfLife remembers so few losses in the tail that the status can never be confident that an arm is within budget.");
        }
        if (definition.settings().stickyFailover() && !definition.settings().sticky()) {
            warnings.add("stickyFailover does nothing, because the experiment is not sticky.");
        }
        if (definition.settings().timeout() != null
                && !definition.settings().criteria().aim().budgets().isEmpty()
                && definition.settings().criteria().timeoutMetrics().isEmpty()) {
            warnings.add(
                    "A decision that times out gets only its loss. To count it as an error too, set timeoutMetrics.");
        }
        return warnings;
    }
}
