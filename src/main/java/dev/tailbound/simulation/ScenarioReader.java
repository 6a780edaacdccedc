package dev.tailbound.simulation;

import dev.tailbound.bandit.risk.RiskMeasure;
import dev.tailbound.experiment.Aim;
import dev.tailbound.experiment.Arm;
import dev.tailbound.experiment.Measure;
import dev.tailbound.experiment.SharedFields;
import dev.tailbound.platform.http.Field;
import dev.tailbound.platform.text.Losses;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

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
                List.of(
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
                        "safeguards",
                        "minimize",
                        "budgets"),
                ConditionsReader.FIELDS);
        boolean hasClock = body.get("callsPerSecond").isPresent();
        Aim aim = Aim.read(body);
        List<SimulatedPolicy> policies = body.get("policies")
                .orElse(
                        hasClock
                                ? List.of(SimulatedPolicy.CVAR_TS_EMPIRICAL, SimulatedPolicy.LEAST_CONNECTIONS)
                                : List.of(SimulatedPolicy.CVAR_TS_EMPIRICAL),
                        ScenarioReader::policies);
        boolean onlyPaper = policies.stream().allMatch(SimulatedPolicy::isFromThePapersAlgorithm);
        int horizon = body.get("horizon").orElse(1000, field -> field.integer(1, MAX_HORIZON));
        List<SimulatedArm> arms = arms(
                body.get("arms"),
                horizon,
                aim.metrics().subList(1, aim.metrics().size()));
        double alpha = body.get("alpha").orElse(SharedFields.DEFAULT_ALPHA, SharedFields::alpha);
        double tau = body.get("tau").loss();
        Measure measure = SharedFields.measure(body, onlyPaper ? RiskMeasure.CVAR_PAPER : RiskMeasure.CVAR);
        Scenario scenario = new Scenario(
                arms,
                alpha,
                tau,
                measure,
                policies,
                horizon,
                body.get("runs").orElse(100, field -> field.integer(1, MAX_RUNS)),
                body.get("feedbackDelay").orElse(0, field -> field.integer(0, MAX_HORIZON)),
                body.get("seed").orElse(SharedFields.randomSeed(), Field::integer),
                body.get("marabC").orElse(1.0, field -> field.number(0, Losses.LIMIT)),
                body.get("safeguards").orElse(hasClock, Field::bool),
                aim.equals(Aim.PLAIN) ? null : aim,
                ConditionsReader.read(body, arms, measure.budget(alpha, tau)));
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

    private static List<SimulatedArm> arms(Field field, int horizon, List<String> metrics) {
        List<Field> items = field.items(1, Arm.MAX_ACTIVE);
        List<SimulatedArm> arms =
                items.stream().map(item -> arm(item, horizon, metrics)).toList();
        SharedFields.distinctArmNames(
                items.stream().map(item -> item.get("key")).toList());
        List<SimulatedArm.Change> all =
                arms.stream().flatMap(arm -> arm.course().stream()).toList();
        if (all.size() - arms.size() > MAX_CHANGES) {
            throw field.invalid("may hold " + MAX_CHANGES + " changes in all");
        }
        if (SimulatedArm.samplesIn(all.stream().map(SimulatedArm.Change::to)) > MAX_SAMPLES) {
            throw field.invalid("may hold " + MAX_SAMPLES + " samples in all; send a random part of them");
        }
        return arms;
    }

    private static SimulatedArm arm(Field field, int horizon, List<String> metrics) {
        String key = SharedFields.armName(
                field.object("key", "mean", "stdDev", "samples", "changes", "metrics", "slots", "failureRate")
                        .get("key"));
        List<SimulatedArm.Change> changes = new ArrayList<>();
        List<SimulatedArm> first = metrics(field.get("metrics"), metrics, List.of());
        List<SimulatedArm> latest = first;
        Field slots = field.get("slots");
        int previous = 1;
        for (Field change : field.get("changes").orElse(List.<Field>of(), list -> list.items(0, MAX_CHANGES))) {
            int round = change.object("round", "mean", "stdDev", "samples", "metrics", "slots", "failureRate")
                    .get("round")
                    .integer(1, MAX_HORIZON);
            if (round <= previous || round > horizon) {
                throw change.get("round")
                        .invalid("must be after round " + previous + ", and within the horizon of " + horizon);
            }
            latest = metrics(change.get("metrics"), metrics, latest);
            slots = change.get("slots").isPresent() ? change.get("slots") : slots;
            changes.add(new SimulatedArm.Change(round, losses(key, change, List.of(), latest, slots)));
            previous = round;
        }
        return losses(key, field, changes, first, field.get("slots"));
    }

    /** A change keeps those that it does not mention. */
    private static List<SimulatedArm> metrics(Field field, List<String> names, List<SimulatedArm> before) {
        if (field.isPresent() && names.isEmpty() && !field.names().isEmpty()) {
            throw field.invalid("needs minimize or budgets to name them");
        }
        field.optional(present -> present.object(names, List.of()));
        return IntStream.range(0, names.size())
                .mapToObj(index -> {
                    Field metric = field.get(names.get(index));
                    return metric.isPresent() || before.isEmpty() ? plain(names.get(index), metric) : before.get(index);
                })
                .toList();
    }

    /** Only a distribution. */
    static SimulatedArm plain(String key, Field field) {
        return losses(key, field.object("mean", "stdDev", "samples"), List.of(), List.of(), Field.absent());
    }

    private static SimulatedArm losses(
            String key, Field field, List<SimulatedArm.Change> changes, List<SimulatedArm> metrics, Field slots) {
        if (field.get("samples").isPresent()
                == (field.get("mean").isPresent() || field.get("stdDev").isPresent())) {
            throw field.invalid("needs either mean and stdDev, or samples");
        }
        boolean isSampled = field.get("samples").isPresent();
        return new SimulatedArm(
                key,
                isSampled ? null : SharedFields.gaussian(field),
                isSampled
                        ? field.get("samples").items(1, MAX_SAMPLES).stream()
                                .map(Field::loss)
                                .toList()
                        : List.of(),
                changes,
                metrics,
                slots.optional(most -> most.integer(1, 1_000_000)),
                field.get("failureRate").optional(rate -> rate.number(0, 1)));
    }
}
