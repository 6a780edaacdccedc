package dev.tailbound.benchmark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tailbound.bandit.evidence.MetricEvidence;
import dev.tailbound.bandit.posterior.Model;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.Goal;
import dev.tailbound.bandit.rule.Choice;
import dev.tailbound.bandit.rule.LearnerSettings;
import dev.tailbound.bandit.rule.ThompsonSampler;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;

/** One draw over all arms and the rule, with 1,000 losses on each arm. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Fork(1)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 4, time = 1)
public class DrawBenchmark {
    @Param({"4", "15", "1000"})
    public int arms;

    @Param({"EMPIRICAL", "GAUSSIAN"})
    public Model model;

    private ThompsonSampler sampler;
    private final Goal goal = Goal.of(Budget.cvar(0.95, 150));
    private int[] candidates;
    private long[] served;
    private long round;

    @Setup
    public void learn() {
        MetricEvidence metricEvidence = new MetricEvidence(arms, Double.POSITIVE_INFINITY);
        Random random = new Random(1);
        for (int loss = 0; loss < 1000 * arms; loss++) {
            metricEvidence.observe(loss % arms, 100 + 12 * random.nextGaussian());
        }
        sampler =
                new ThompsonSampler(new LearnerSettings(model, goal, 1, true, arms, Map.of()), List.of(metricEvidence));
        candidates = IntStream.range(0, arms).toArray();
        served = new long[arms];
    }

    @Benchmark
    public Choice draw() {
        return sampler.choose(goal, served, candidates, ++round, any -> null);
    }

    @Test
    void measure() throws RunnerException {
        assertThat(new Runner(new OptionsBuilder()
                                .include(DrawBenchmark.class.getName())
                                .shouldFailOnError(true)
                                .build())
                        .run())
                .hasSize(6);
    }
}
