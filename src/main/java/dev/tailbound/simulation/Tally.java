package dev.tailbound.simulation;

import dev.tailbound.bandit.assessment.ArmClass;
import dev.tailbound.bandit.assessment.Regret;
import java.util.Arrays;
import java.util.function.IntPredicate;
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
    private final long[] servedLate;
    private int point;
    private int wrongFlags;
    private int wrongLastDraws;
    private int confident;
    private int confidentlyWrong;

    Tally(World world) {
        this.world = world;
        this.horizon = world.scenario().horizon();
        this.lateRounds = Math.max(1, horizon / 5);
        int points = Math.min(CURVE_POINTS, horizon);
        this.curveRounds = IntStream.rangeClosed(1, points)
                .map(each -> each * horizon / points)
                .toArray();
        double largestGap = Arrays.stream(world.arms())
                .mapToDouble(arm -> world.instance().gap(world.profile(arm)))
                .max()
                .orElseThrow();
        this.suboptimality = new Curve(curveRounds, largestGap);
        this.infeasibility = new Curve(curveRounds, largestGap);
        this.risk = new Curve(curveRounds, largestGap);
        this.served = new long[world.arms().length];
        this.servedLate = new long[served.length];
    }

    void countRound(int round, int arm, long[] servedInRun) {
        served[arm]++;
        servedLate[arm] += round > horizon - lateRounds ? 1 : 0;
        if (round == curveRounds[point]) {
            Regret regret = world.instance().regret(servedInRun);
            suboptimality.add(point, regret.suboptimality());
            infeasibility.add(point, regret.infeasibility());
            risk.add(point, regret.risk());
            point = (point + 1) % curveRounds.length;
        }
    }

    /** A run that ends with no flag at all has a wrong one. */
    void countRun(Player.Verdict verdict, @Nullable Boolean lastDraw) {
        Boolean truth = world.instance().isFeasible();
        wrongFlags += truth.equals(verdict.flag()) ? 0 : 1;
        wrongLastDraws += truth.equals(lastDraw) ? 0 : 1;
        confident += verdict.confident() ? 1 : 0;
        confidentlyWrong += verdict.confident() && !truth.equals(verdict.flag()) ? 1 : 0;
    }

    PolicyResult result(SimulatedPolicy policy) {
        double runs = world.scenario().runs();
        return new PolicyResult(
                policy,
                new PolicyResult.Regrets(suboptimality.result(), infeasibility.result(), risk.result()),
                wrongFlags / runs,
                wrongLastDraws / runs,
                confident / runs,
                confident == 0 ? null : (double) confidentlyWrong / confident,
                sum(served, world::isOverBudget) / (runs * horizon),
                sum(servedLate, arm -> world.instance().classOf(arm) == ArmClass.OPTIMAL) / (runs * lateRounds),
                Arrays.stream(served)
                        .mapToObj(count -> count / (runs * horizon))
                        .toList());
    }

    private long sum(long[] byArm, IntPredicate included) {
        return Arrays.stream(world.arms())
                .filter(included)
                .mapToLong(arm -> byArm[arm])
                .sum();
    }
}
