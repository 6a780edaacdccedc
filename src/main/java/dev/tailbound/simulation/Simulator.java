package dev.tailbound.simulation;

import dev.tailbound.bandit.assessment.Assessment;
import dev.tailbound.bandit.posterior.Dice;
import dev.tailbound.experiment.SharedFields;
import java.util.List;
import java.util.function.DoubleConsumer;

/** Plays a scenario. The result depends on the scenario alone, and a policy's not on the others beside it. */
final class Simulator {
    /** About 2 ms of work between two reports. */
    private static final double WORK_PER_REPORT = 50_000;

    private final World world;
    private final List<Callers> callers;
    private final Scenario scenario;
    private final DoubleConsumer progress;
    private final double totalWork;
    private double workDone;
    private double workReported;

    /** {@code progress} is told often how far the work is, from 0 to 1. It may pause the work, or throw to end it. */
    Simulator(Scenario scenario, DoubleConsumer progress) {
        this.world = new World(scenario);
        this.callers = Callers.of(world);
        this.scenario = scenario;
        this.progress = progress;
        this.totalWork = scenario.work();
    }

    SimulationResult run() {
        return SimulationResult.of(
                world, callers, scenario.policies().stream().map(this::play).toList());
    }

    private PolicyResult play(SimulatedPolicy policy) {
        Tally tally = new Tally(callers);
        for (int run = 0; run < scenario.runs(); run++) {
            playOnce(policy, Dice.mix(SharedFields.foldSeed(scenario.seed()), run), tally);
        }
        return tally.result(policy);
    }

    private void playOnce(SimulatedPolicy policy, long seed, Tally tally) {
        Player player = policy.newPlayer(world, seed);
        Run run = new Run(callers, player, seed);
        double workPerRound = scenario.workPerRound(policy);
        for (int round = 1; round <= scenario.horizon(); round++) {
            tally.countRound(round, run.play(round));
            advance(workPerRound);
        }
        for (Callers each : callers) {
            tally.countVerdict(
                    each,
                    player.verdict(each.segment()),
                    player.caller(each.segment()).traffic().lastDraw());
            advance(workPerRound * Assessment.DRAWS);
        }
        tally.countRun(player.incidents());
    }

    private void advance(double work) {
        workDone += work;
        if (workDone - workReported >= WORK_PER_REPORT) {
            workReported = workDone;
            progress.accept(Math.min(1, workDone / totalWork));
        }
    }
}
