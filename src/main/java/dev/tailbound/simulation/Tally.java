package dev.tailbound.simulation;

import dev.tailbound.bandit.assessment.ArmClass;
import dev.tailbound.bandit.assessment.Instance;
import dev.tailbound.bandit.evidence.Evidence;
import dev.tailbound.bandit.evidence.Values;
import dev.tailbound.bandit.risk.Discrete;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Adds up one policy's runs. */
final class Tally {
    private static final int CURVE_POINTS = 100;

    private final World world;
    private final int horizon;
    private final int lateRounds;
    private final int[] curveRounds;
    private final Curve suboptimality;
    private final Curve infeasibility;
    private final Curve risk;
    private final long[] served;
    /** This run's suboptimality, infeasibility and risk regrets so far. */
    private final double[] regrets = new double[3];

    private final boolean everFeasible;
    private final boolean everInfeasible;
    private long overBudget;
    private long lateOptimal;
    private long incidents;
    private int point;
    private double wrongFlags;
    private double wrongLastDraws;
    private double confident;
    private double confidentlyWrong;

    /** This run's losses; and over the runs, the sums of their risks and p95s, of the failures, and of each metric's values. */
    private Evidence losses = new Evidence();

    private double risks;
    private double p95s;
    private long failures;
    private final double[] sums;

    Tally(List<Callers> callers) {
        this.world = callers.get(0).world();
        this.sums = new double[world.goal().metrics()];
        List<Phase> phases =
                callers.stream().flatMap(each -> each.world().phases().stream()).toList();
        this.horizon = world.scenario().horizon();
        this.lateRounds = Math.max(1, horizon / 5);
        int points = Math.min(CURVE_POINTS, horizon);
        this.curveRounds = IntStream.rangeClosed(1, points)
                .map(each -> each * horizon / points)
                .toArray();
        double largestGap = phases.stream().mapToDouble(Phase::largestGap).max().orElseThrow();
        this.suboptimality = new Curve(curveRounds, largestGap);
        this.infeasibility = new Curve(curveRounds, largestGap);
        this.risk = new Curve(curveRounds, largestGap);
        this.served = new long[world.arms().length];
        this.everFeasible = phases.stream().anyMatch(phase -> phase.instance().isFeasible());
        this.everInfeasible =
                phases.stream().anyMatch(phase -> !phase.instance().isFeasible());
    }

    boolean isLate(int round) {
        return round > horizon - lateRounds;
    }

    /** A round is judged by the truth of its own phase. */
    void countRound(int round, Run.Made made) {
        int arm = made.call().arm();
        losses.add(made.outcome().loss());
        failures += made.outcome().failed() ? 1 : 0;
        Arrays.setAll(sums, metric -> sums[metric] + made.outcome().values().get(metric));
        Phase phase = made.by().world().at(round);
        Instance instance = phase.instance();
        served[arm]++;
        overBudget += phase.isOverBudget(arm) ? 1 : 0;
        lateOptimal += isLate(round) && instance.classOf(arm) == ArmClass.OPTIMAL ? 1 : 0;
        int kind = !instance.isFeasible() ? 2 : phase.isOverBudget(arm) ? 1 : 0;
        regrets[kind] += instance.gap(arm);
        if (round == curveRounds[point]) {
            suboptimality.add(point, everFeasible ? regrets[0] : null);
            infeasibility.add(point, everFeasible ? regrets[1] : null);
            risk.add(point, everInfeasible ? regrets[2] : null);
            point = (point + 1) % curveRounds.length;
        }
    }

    /** A run that ends with no flag at all has a wrong one. Each segment counts for its share. */
    void countVerdict(Callers of, Player.Verdict verdict, @Nullable Boolean lastDraw) {
        Boolean truth = of.world().instance().isFeasible();
        wrongFlags += truth.equals(verdict.flag()) ? 0 : of.share();
        wrongLastDraws += truth.equals(lastDraw) ? 0 : of.share();
        confident += verdict.confident() ? of.share() : 0;
        confidentlyWrong += verdict.confident() && !truth.equals(verdict.flag()) ? of.share() : 0;
    }

    void countRun(int incidentsNoticed) {
        Arrays.fill(regrets, 0);
        incidents += incidentsNoticed;
        risks += world.budget().riskOf(losses.observed());
        p95s += new Discrete(losses.summary().means(), losses.summary().weights(), 0).quantile(0.95);
        losses = new Evidence();
    }

    PolicyResult result(SimulatedPolicy policy) {
        double runs = world.scenario().runs();
        double rounds = runs * horizon;
        Values means = Values.of(Arrays.stream(sums).map(sum -> sum / rounds).toArray());
        Map<String, Double> metrics = world.scenario().aimOrPlain().named(means);
        return new PolicyResult(
                policy,
                new PolicyResult.Regrets(suboptimality.result(), infeasibility.result(), risk.result()),
                wrongFlags / runs,
                wrongLastDraws / runs,
                confident / runs,
                confident == 0 ? null : confidentlyWrong / confident,
                overBudget / rounds,
                lateOptimal / (runs * lateRounds),
                incidents / runs,
                Arrays.stream(served).mapToObj(count -> count / rounds).toList(),
                new PolicyResult.Served(means.get(0), p95s / runs, risks / runs, failures / rounds, metrics));
    }
}
