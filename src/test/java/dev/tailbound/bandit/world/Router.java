package dev.tailbound.bandit.world;

import dev.tailbound.bandit.rule.Safeguard;
import dev.tailbound.bandit.traffic.Outcome;
import java.util.Arrays;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/** Whatever stands in front of the arms. */
public interface Router {
    /** {@code report} takes the time and the outcome, which is null for a cancellation. */
    record Routed(int arm, Safeguard safeguard, BiConsumer<Double, Outcome> report) {

        public Routed(int arm, BiConsumer<Double, Outcome> report) {
            this(arm, null, report);
        }
    }

    Routed route(Caller caller, double now);

    default void endBatch() {}

    static Router roundRobin(int arms) {
        int[] calls = {0};
        return (caller, now) -> new Routed(calls[0]++ % arms, (at, outcome) -> {});
    }

    static Router leastConnections(int arms, Random random) {
        int[] inFlight = new int[arms];
        return (caller, now) -> {
            int least = Arrays.stream(inFlight).min().orElseThrow();
            int[] tied = IntStream.range(0, arms)
                    .filter(arm -> inFlight[arm] == least)
                    .toArray();
            int arm = tied[random.nextInt(tied.length)];
            inFlight[arm]++;
            return new Routed(arm, (at, outcome) -> inFlight[arm]--);
        };
    }

    /** Of two random arms, the lower latency × (calls in flight + 1). The latency jumps to a peak, and fades over 10 s. */
    final class PeakEwma implements Router {
        private final Random random;
        private final int[] inFlight;
        private final double[] latency;
        private final double[] asOf;

        PeakEwma(int arms, Random random) {
            this.random = random;
            inFlight = new int[arms];
            latency = new double[arms];
            asOf = new double[arms];
        }

        @Override
        public Routed route(Caller caller, double now) {
            int one = random.nextInt(inFlight.length);
            int other = (one + 1 + random.nextInt(inFlight.length - 1)) % inFlight.length;
            int arm = cost(one, now) <= cost(other, now) ? one : other;
            inFlight[arm]++;
            return new Routed(arm, (at, outcome) -> {
                inFlight[arm]--;
                learn(arm, at, outcome.loss());
            });
        }

        private double cost(int arm, double now) {
            learn(arm, now, 0);
            return latency[arm] == 0 && inFlight[arm] > 0 ? 1e9 + inFlight[arm] : latency[arm] * (inFlight[arm] + 1);
        }

        private void learn(int arm, double now, double loss) {
            double kept = Math.exp((asOf[arm] - now) / 10_000);
            asOf[arm] = now;
            latency[arm] = Math.max(loss, kept * latency[arm] + (1 - kept) * loss);
        }
    }
}
