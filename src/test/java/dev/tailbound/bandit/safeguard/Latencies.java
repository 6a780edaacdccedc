package dev.tailbound.bandit.safeguard;

import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.LongStream;

/** Three arms with log-normal latencies around 200, 300 and 400. Under a budget of 600 the first is the best. */
final class Latencies {
    static final double TAU = 600;
    static final double FAILED = 30_000;

    private Latencies() {}

    static double of(int arm, Random random) {
        return (200 + 100 * arm) * Math.exp(-0.02 + 0.2 * random.nextGaussian());
    }

    static Rig.World healthy(Random random) {
        return (arm, round) -> Rig.Answer.prompt(of(arm, random));
    }

    /** The first arm is broken, and the others are well. */
    static Rig.World broken(Random random, Supplier<Rig.Answer> outcome) {
        return (arm, round) -> arm == 0 ? outcome.get() : Rig.Answer.prompt(of(arm, random));
    }

    /** Plays five seeded runs. */
    static List<Rig> runs(BiFunction<Long, Random, Rig> run) {
        return LongStream.rangeClosed(1, 5)
                .mapToObj(seed -> run.apply(seed, new Random(7919 * seed)))
                .toList();
    }

    static double median(List<Rig> runs, ToDoubleFunction<Rig> figure) {
        return runs.stream().mapToDouble(figure).sorted().toArray()[runs.size() / 2];
    }
}
