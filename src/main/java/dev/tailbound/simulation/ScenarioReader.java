package dev.tailbound.simulation;

import dev.tailbound.bandit.risk.RiskMeasure;
import dev.tailbound.experiment.Arm;
import dev.tailbound.experiment.SharedFields;
import dev.tailbound.platform.http.Field;
import dev.tailbound.platform.text.Losses;
import java.util.List;
import java.util.Set;

final class ScenarioReader {
    private static final int MAX_HORIZON = 1_000_000;
    private static final int MAX_RUNS = 10_000;
    static final int MAX_SAMPLES = 200_000;
    /** About ten minutes of one core. */
    private static final double MAX_WORK = 2e10;

    private ScenarioReader() {}

    static Scenario read(Field body) {
        body.object(
                "arms",
                "alpha",
                "tau",
                "riskMeasure",
                "rho",
                "gamma",
                "policies",
                "horizon",
                "runs",
                "feedbackDelay",
                "seed",
                "marabC");
        List<SimulatedPolicy> policies =
                body.get("policies").orElse(List.of(SimulatedPolicy.CVAR_TS_EMPIRICAL), ScenarioReader::policies);
        boolean onlyPaper = policies.stream().allMatch(SimulatedPolicy::isFromThePapersAlgorithm);
        Scenario scenario = new Scenario(
                arms(body.get("arms")),
                body.get("alpha").orElse(SharedFields.DEFAULT_ALPHA, SharedFields::alpha),
                body.get("tau").loss(),
                SharedFields.measure(body, onlyPaper ? RiskMeasure.CVAR_PAPER : RiskMeasure.CVAR),
                policies,
                body.get("horizon").orElse(1000, field -> field.integer(1, MAX_HORIZON)),
                body.get("runs").orElse(100, field -> field.integer(1, MAX_RUNS)),
                body.get("feedbackDelay").orElse(0, field -> field.integer(0, MAX_HORIZON)),
                body.get("seed").orElse(SharedFields.randomSeed(), Field::integer),
                body.get("marabC").orElse(1.0, field -> field.number(0, Losses.LIMIT)));
        if (scenario.work() > MAX_WORK) {
            long fitting = (long) (scenario.runs() * MAX_WORK / scenario.work());
            throw body.get("runs")
                    .invalid("makes the simulation too large: with these arms, policies and horizon, " + fitting
                            + " runs fit. Lower any of them");
        }
        return scenario;
    }

    private static List<SimulatedPolicy> policies(Field field) {
        List<SimulatedPolicy> policies = field.items(1, SimulatedPolicy.values().length).stream()
                .map(item -> item.option(SimulatedPolicy.class))
                .toList();
        if (Set.copyOf(policies).size() < policies.size()) {
            throw field.invalid("names a policy twice");
        }
        return policies;
    }

    private static List<SimulatedArm> arms(Field field) {
        List<Field> items = field.items(1, Arm.MAX_ACTIVE);
        List<SimulatedArm> arms = items.stream().map(ScenarioReader::arm).toList();
        SharedFields.distinctArmNames(
                items.stream().map(item -> item.get("key")).toList());
        if (arms.stream().mapToInt(arm -> arm.samples().size()).sum() > MAX_SAMPLES) {
            throw field.invalid("may hold " + MAX_SAMPLES + " samples in all; send a random part of them");
        }
        return arms;
    }

    private static SimulatedArm arm(Field field) {
        String key = SharedFields.armName(
                field.object("key", "mean", "stdDev", "samples").get("key"));
        if (field.get("samples").isPresent()
                == (field.get("mean").isPresent() || field.get("stdDev").isPresent())) {
            throw field.invalid("needs either mean and stdDev, or samples");
        }
        return field.get("samples").isPresent()
                ? new SimulatedArm(
                        key,
                        null,
                        field.get("samples").items(1, MAX_SAMPLES).stream()
                                .map(Field::loss)
                                .toList())
                : new SimulatedArm(key, SharedFields.gaussian(field), List.of());
    }
}
