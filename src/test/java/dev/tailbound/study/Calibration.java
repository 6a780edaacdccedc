package dev.tailbound.study;

import dev.tailbound.bandit.Exact;
import dev.tailbound.support.Api;
import dev.tailbound.support.Simulation;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * How often a confident flag is wrong. Each family has three arms of rising mean. The budget lies above or below the
 * least risky arm's CVaR by a fifth of that arm's CVaR minus its mean, so either flag can be got wrong.
 */
record Calibration(Api api, int runs) {
    static final List<String> FAMILIES = List.of("Gaussian", "log-normal", "spikes, 1 in 100", "spikes, 1 in 500");
    static final List<Integer> HORIZONS = List.of(500, 2000, 5000);

    private static final int SAMPLES = 5000;
    private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);

    record Count(long runs, long confident, long wrong) {
        Count plus(Count other) {
            return new Count(runs + other.runs, confident + other.confident, wrong + other.wrong);
        }

        @Override
        public String toString() {
            return confident == 0
                    ? "never confident"
                    : String.format(Locale.ROOT, "%.1f%% of %d", 100.0 * wrong / confident, confident);
        }
    }

    /** Over the feasible and the infeasible instance together. */
    Count measure(String family, String policy, int horizon) {
        List<double[]> arms =
                IntStream.range(0, 3).mapToObj(arm -> samples(family, arm)).toList();
        double cvar = Exact.cvar(arms.get(0), 0.95);
        double margin = (cvar - Exact.mean(arms.get(0))) / 5;
        List<?> described = IntStream.range(0, 3)
                .mapToObj(arm -> Map.of("key", "arm " + arm, "samples", arms.get(arm)))
                .toList();
        return Stream.of(cvar + margin, cvar - margin)
                .map(tau -> Simulation.run(
                                api,
                                Map.of(
                                        "arms",
                                        described,
                                        "tau",
                                        tau,
                                        "riskMeasure",
                                        "cvar",
                                        "policies",
                                        List.of(policy),
                                        "horizon",
                                        horizon,
                                        "runs",
                                        runs,
                                        "seed",
                                        1))
                        .at("/results/0"))
                .map(result -> {
                    long confident =
                            Math.round(runs * result.path("confidentRate").asDouble());
                    return new Count(
                            runs,
                            confident,
                            Math.round(confident
                                    * result.path("wrongWhenConfidentRate").asDouble(0)));
                })
                .reduce(Count::plus)
                .orElseThrow();
    }

    /** Evenly spaced quantiles. Either kind of spike adds 40 to a CVaR of 121. */
    private static double[] samples(String family, int arm) {
        return IntStream.range(0, SAMPLES)
                .mapToDouble(rank -> {
                    double z = NORMAL.inverseCumulativeProbability((rank + 0.5) / SAMPLES);
                    return 5 * arm
                            + switch (family) {
                                case "Gaussian" -> 100 + 10 * z;
                                case "log-normal" -> 100 + 10 * Math.exp(z);
                                case "spikes, 1 in 100" -> 100 + 10 * z + (rank % 100 == 50 ? 220 : 0);
                                default -> 100 + 10 * z + (rank % 500 == 250 ? 1020 : 0);
                            };
                })
                .toArray();
    }
}
