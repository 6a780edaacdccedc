package dev.tailbound.simulation;

import dev.tailbound.bandit.risk.RiskMeasure;
import dev.tailbound.experiment.Arm;
import dev.tailbound.experiment.SharedFields;
import dev.tailbound.platform.http.Field;
import dev.tailbound.platform.text.Losses;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

final class ScenarioReader {
    private static final int MAX_HORIZON = 1_000_000;
    private static final int MAX_RUNS = 10_000;
    private static final int MAX_CHANGES = 1000;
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
                "marabC",
                "safeguards");
        List<SimulatedPolicy> policies =
                body.get("policies").orElse(List.of(SimulatedPolicy.CVAR_TS_EMPIRICAL), ScenarioReader::policies);
        boolean onlyPaper = policies.stream().allMatch(SimulatedPolicy::isFromThePapersAlgorithm);
        int horizon = body.get("horizon").orElse(1000, field -> field.integer(1, MAX_HORIZON));
        Scenario scenario = new Scenario(
                arms(body.get("arms"), horizon),
                body.get("alpha").orElse(SharedFields.DEFAULT_ALPHA, SharedFields::alpha),
                body.get("tau").loss(),
                SharedFields.measure(body, onlyPaper ? RiskMeasure.CVAR_PAPER : RiskMeasure.CVAR),
                policies,
                horizon,
                body.get("runs").orElse(100, field -> field.integer(1, MAX_RUNS)),
                body.get("feedbackDelay").orElse(0, field -> field.integer(0, MAX_HORIZON)),
                body.get("seed").orElse(SharedFields.randomSeed(), Field::integer),
                body.get("marabC").orElse(1.0, field -> field.number(0, Losses.LIMIT)),
                body.get("safeguards").orElse(false, Field::bool));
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

    private static List<SimulatedArm> arms(Field field, int horizon) {
        List<Field> items = field.items(1, Arm.MAX_ACTIVE);
        List<SimulatedArm> arms = items.stream().map(item -> arm(item, horizon)).toList();
        SharedFields.distinctArmNames(
                items.stream().map(item -> item.get("key")).toList());
        List<SimulatedArm.Change> all =
                arms.stream().flatMap(arm -> arm.course().stream()).toList();
        if (all.size() - arms.size() > MAX_CHANGES) {
            throw field.invalid("may hold " + MAX_CHANGES + " changes in all");
        }
        if (all.stream().mapToInt(change -> change.to().samples().size()).sum() > MAX_SAMPLES) {
            throw field.invalid("may hold " + MAX_SAMPLES + " samples in all; send a random part of them");
        }
        return arms;
    }

    private static SimulatedArm arm(Field field, int horizon) {
        String key = SharedFields.armName(
                field.object("key", "mean", "stdDev", "samples", "changes").get("key"));
        List<SimulatedArm.Change> changes = new ArrayList<>();
        int previous = 1;
        for (Field change : field.get("changes").orElse(List.<Field>of(), list -> list.items(0, MAX_CHANGES))) {
            int round = change.object("round", "mean", "stdDev", "samples")
                    .get("round")
                    .integer(1, MAX_HORIZON);
            if (round <= previous || round > horizon) {
                throw change.get("round")
                        .invalid("must be after round " + previous + ", and within the horizon of " + horizon);
            }
            changes.add(new SimulatedArm.Change(round, losses(key, change, List.of())));
            previous = round;
        }
        return losses(key, field, changes);
    }

    private static SimulatedArm losses(String key, Field field, List<SimulatedArm.Change> changes) {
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
                                .toList(),
                        changes)
                : new SimulatedArm(key, SharedFields.gaussian(field), List.of(), changes);
    }
}
