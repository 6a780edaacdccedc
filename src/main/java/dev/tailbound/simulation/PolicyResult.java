package dev.tailbound.simulation;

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
    record Served(double mean, double risk, double failureRate, Map<String, Double> metrics) {}

    record Regrets(
            @Nullable Spread suboptimality,
            @Nullable Spread infeasibility,
            @Nullable Spread risk) {}

    record Spread(double mean, @Nullable Double stdDev, List<Point> curve) {}

    record Point(int round, double mean, @Nullable Double stdDev) {}
}
