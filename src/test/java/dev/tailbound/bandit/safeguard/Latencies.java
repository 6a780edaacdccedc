package dev.tailbound.bandit.safeguard;

import dev.tailbound.bandit.posterior.Model;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.Goal;
import dev.tailbound.bandit.rule.LearnerSettings;
import dev.tailbound.bandit.world.Answer;
import dev.tailbound.bandit.world.Bandit;
import dev.tailbound.bandit.world.Play;
import dev.tailbound.bandit.world.World;
import java.util.List;
import java.util.Map;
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

    static World healthy(Random random) {
        return call -> Answer.prompt(of(call.arm(), random));
    }

    /** The first arm is broken, and the others are well. */
    static World broken(Random random, Supplier<Answer> outcome) {
        return call -> call.arm() == 0 ? outcome.get() : Answer.prompt(of(call.arm(), random));
    }

    static Bandit forgetting(int arms, double halfLife) {
        return new Bandit(new LearnerSettings(
                Model.EMPIRICAL,
                Goal.of(Budget.cvar(0.95, TAU)),
                1,
                true,
                arms,
                Bandit.first(arms),
                halfLife,
                Map.of()));
    }

    /** Plays five seeded runs. */
    static List<Play> runs(BiFunction<Long, Random, Play> run) {
        return LongStream.rangeClosed(1, 5)
                .mapToObj(seed -> run.apply(seed, new Random(7919 * seed)))
                .toList();
    }

    static double median(List<Play> runs, ToDoubleFunction<Play> figure) {
        return runs.stream().mapToDouble(figure).sorted().toArray()[runs.size() / 2];
    }
}
