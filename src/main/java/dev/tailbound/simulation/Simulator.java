package dev.tailbound.simulation;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.assessment.Assessment;
import dev.tailbound.bandit.posterior.Dice;
import dev.tailbound.bandit.segment.Audience;
import dev.tailbound.bandit.traffic.Call;
import dev.tailbound.bandit.traffic.Outcome;
import dev.tailbound.experiment.SharedFields;
import java.util.Arrays;
import java.util.function.DoubleConsumer;

/** Plays a scenario. The result depends on the scenario alone, and a policy's not on the others beside it. */
final class Simulator {
    /** About 2 ms of work between two reports. */
    private static final double WORK_PER_REPORT = 50_000;

    private final World world;
    private final Scenario scenario;
    private final DoubleConsumer progress;
    private final double totalWork;
    private double workDone;
    private double workReported;

    /** {@code progress} is told often how far the work is, from 0 to 1. It may pause the work, or throw to end it. */
    Simulator(Scenario scenario, DoubleConsumer progress) {
        this.world = new World(scenario);
        this.scenario = scenario;
        this.progress = progress;
        this.totalWork = scenario.work();
    }

    SimulationResult run() {
        return SimulationResult.of(
                world, scenario.policies().stream().map(this::play).toList());
    }

    private PolicyResult play(SimulatedPolicy policy) {
        Tally tally = new Tally(world);
        for (int run = 0; run < scenario.runs(); run++) {
            playOnce(policy, Dice.mix(SharedFields.foldSeed(scenario.seed()), run), tally);
        }
        return tally.result(policy);
    }

    private void playOnce(SimulatedPolicy policy, long seed, Tally tally) {
        Player player = policy.newPlayer(world, seed);
        Learner learner = player.learner();
        Dice nature = new Dice().key(Dice.mix(seed, 0), 0);
        Call[] awaitingLoss = new Call[Math.min(scenario.feedbackDelay(), scenario.horizon()) + 1];
        double workPerRound = scenario.workPerRound(policy);
        for (int round = 1; round <= scenario.horizon(); round++) {
            Call served = player.play();
            awaitingLoss[round % awaitingLoss.length] = served;
            if (round > scenario.feedbackDelay()) {
                int decidedIn = round - scenario.feedbackDelay();
                Call call = awaitingLoss[decidedIn % awaitingLoss.length];
                double[] values =
                        world.at(decidedIn).arms().get(call.arm()).arm().draw(nature);
                // The paper's baselines know only the loss.
                Audience.of(learner)
                        .settle(
                                call,
                                Outcome.reported(
                                        Arrays.copyOf(values, learner.metrics().size())));
            }
            tally.countRound(round, served.arm());
            advance(workPerRound);
        }
        tally.countRun(
                player.verdict(),
                learner.traffic().lastDraw(),
                learner.changes().incidents().size());
        advance(workPerRound * Assessment.DRAWS);
    }

    private void advance(double work) {
        workDone += work;
        if (workDone - workReported >= WORK_PER_REPORT) {
            workReported = workDone;
            progress.accept(Math.min(1, workDone / totalWork));
        }
    }
}
