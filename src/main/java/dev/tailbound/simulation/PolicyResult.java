package dev.tailbound.simulation;

import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.Discrete;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** How one policy did. {@code traffic} is each arm's share of all rounds. */
record PolicyResult(
        SimulatedPolicy policy,
        Regrets regret,
        double wrongFlagRate,
        double wrongLastDrawRate,
        double confidentRate,
        @Nullable Double wrongWhenConfidentRate,
        double overBudgetShare,
        double lateOptimalShare,
        double incidents,
        List<Double> traffic,
        Served served) {
    /** What the calls met, waits and failures included. The metrics are means. */
    record Served(double mean, double p95, double risk, double failureRate, Map<String, Double> metrics) {
        static Served of(Discrete losses, double failureRate, Budget budget) {
            return new Served(losses.mean(), losses.quantile(0.95), budget.riskOf(losses), failureRate, Map.of());
        }
    }

    PolicyResult withTraffic(List<Double> otherTraffic, Served otherServed) {
        return new PolicyResult(
                policy,
                regret,
                wrongFlagRate,
                wrongLastDrawRate,
                confidentRate,
                wrongWhenConfidentRate,
                overBudgetShare,
                lateOptimalShare,
                incidents,
                otherTraffic,
                otherServed);
    }

    record Regrets(
            @Nullable Spread suboptimality,
            @Nullable Spread infeasibility,
            @Nullable Spread risk) {}

    record Spread(double mean, @Nullable Double stdDev, List<Point> curve) {}

    record Point(int round, double mean, @Nullable Double stdDev) {}
}
