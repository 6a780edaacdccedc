package dev.tailbound.simulation;

import dev.tailbound.bandit.posterior.Dice;
import dev.tailbound.bandit.risk.Discrete;
import dev.tailbound.bandit.risk.RiskMeasure;
import dev.tailbound.experiment.Measure;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Replays a log with the live learner, its safeguards on. The result depends on the backtest alone. */
final class Backtester {
    private static final SimulatedPolicy POLICY = SimulatedPolicy.CVAR_TS_EMPIRICAL;

    /** About 2 ms of work. */
    private static final int ROUNDS_PER_REPORT = 100;

    private final Backtest backtest;
    private final DoubleConsumer progress;
    private final Schedule schedule;
    private final List<Folds> folds;
    private final Saving.Doubt doubt;

    /** With no call held out. */
    private final World whole;

    /** Sums over the runs: by arm its calls, and by period its losses and its failures. */
    private final double[] traffic;

    private final double[] periodLosses;
    private final double[] periodFailures;

    /** {@code progress} is told often how far the work is, from 0 to 1. It may pause the work, or throw to end it. */
    Backtester(Backtest backtest, DoubleConsumer progress) {
        this.backtest = backtest;
        this.progress = progress;
        this.schedule = new Schedule(backtest);
        this.folds = backtest.stretches().stream().map(Folds::new).toList();
        this.doubt = new Saving.Doubt(backtest);
        this.whole = worldToLearnFrom();
        this.traffic = new double[backtest.arms().size()];
        this.periodLosses = new double[backtest.periods().size()];
        this.periodFailures = new double[periodLosses.length];
    }

    BacktestResult run() {
        Tally tally = new Tally(Callers.of(whole));
        for (int run = 0; run < schedule.runs; run++) {
            play(run, tally);
        }
        double calls = (double) schedule.runs * backtest.calls();
        PolicyResult.Served served = served(each -> each.weights);
        PolicyResult result = tally.result(POLICY)
                .withTraffic(Arrays.stream(traffic).mapToObj(sum -> sum / calls).toList(), served);
        return BacktestResult.of(
                backtest,
                SimulationResult.of(whole, Callers.of(whole), List.of(result)).withBalancer(backtest.asLogged()),
                doubt.saving(served.mean(), result.traffic(), mayYetLearn(served.mean())),
                served(each -> each.lateWeights),
                IntStream.range(0, periodLosses.length)
                        .mapToObj(this::outcomesIn)
                        .toList());
    }

    private void play(int run, Tally tally) {
        long seed = Dice.mix(backtest.settings().seed(), run);
        Dice dice = new Dice().key(Dice.mix(seed, 2), 0);
        folds.forEach(each -> each.startRun(run, dice));
        List<Backtest.Outcomes> heldOut = folds.stream().map(Folds::heldOut).toList();
        World world = worldToLearnFrom();
        List<Callers> callers = Callers.of(world);
        ThompsonPlayer player = (ThompsonPlayer) POLICY.newPlayer(world, seed);
        Run rounds = new Run(callers, player, seed);
        int allCalls = backtest.calls();
        double[] shares = new double[folds.size()];
        double[] lateRounds = new double[folds.size()];
        for (int period = 0; period < periodLosses.length; period++) {
            player.chooseAmong(schedule.presentArms(period));
            for (int round = schedule.firstRound(period); round < schedule.firstRound(period + 1); round++) {
                Run.Made made = rounds.play(round);
                tally.countRound(round, made);
                int stretch = schedule.stretchOf(period, made.call().arm());
                double calls = schedule.callsOf(round, period);
                shares[stretch] += calls / allCalls;
                lateRounds[stretch] += tally.isLate(round) ? 1 : 0;
                traffic[made.call().arm()] += calls;
                periodLosses[period] += calls * heldOut.get(stretch).mean();
                periodFailures[period] += calls * heldOut.get(stretch).failureRate();
                if (round % ROUNDS_PER_REPORT == 0) {
                    progress.accept((run + (double) round / schedule.horizon()) / schedule.runs);
                }
            }
        }
        IntStream.range(0, folds.size())
                .forEach(stretch -> folds.get(stretch).judge(shares[stretch], lateRounds[stretch]));
        doubt.addRun(shares);
        tally.countVerdict(
                callers.get(0),
                player.verdict(null),
                player.caller(null).traffic().lastDraw());
        tally.countRun(player.incidents());
    }

    private World worldToLearnFrom() {
        Backtest.Settings settings = backtest.settings();
        return new World(new Scenario(
                IntStream.range(0, backtest.arms().size())
                        .mapToObj(this::armToLearnFrom)
                        .toList(),
                settings.alpha(),
                settings.tau(),
                new Measure(RiskMeasure.CVAR, null, null),
                List.of(POLICY),
                schedule.horizon(),
                schedule.runs,
                0,
                BigInteger.valueOf(settings.seed()),
                1,
                true,
                null,
                new Conditions(null, List.of(), null, backtest.failureLoss())));
    }

    private SimulatedArm armToLearnFrom(int arm) {
        String key = backtest.arms().get(arm);
        List<Folds> own =
                folds.stream().filter(each -> each.stretch.arm() == arm).toList();
        List<SimulatedArm.Change> changes = own.stream()
                .skip(1)
                .map(each -> new SimulatedArm.Change(
                        schedule.firstRound(each.stretch.from()), each.toLearnFrom(key, List.of())))
                .toList();
        return own.get(0).toLearnFrom(key, changes);
    }

    /** The log's own calls, each weighed by how much of Tailbound's traffic it stands for. */
    private PolicyResult.Served served(Function<Folds, double[]> weightsOf) {
        TreeMap<Double, Double> byLoss = new TreeMap<>();
        double failed = 0;
        for (Folds each : folds) {
            double[] weights = weightsOf.apply(each);
            for (int call = 0; call < weights.length; call++) {
                if (weights[call] > 0) {
                    byLoss.merge(each.loss(call), weights[call], Double::sum);
                    failed += each.hasFailed(call) ? weights[call] : 0;
                }
            }
        }
        Discrete losses = Discrete.of(byLoss);
        return PolicyResult.Served.of(losses, Math.min(1, failed / losses.totalWeight()), whole.budget());
    }

    private Backtest.Outcomes outcomesIn(int period) {
        double calls = (double) schedule.runs * backtest.periods().get(period).calls();
        return new Backtest.Outcomes(periodLosses[period] / calls, Math.min(1, periodFailures[period] / calls));
    }

    /** In the calls that were not played, the learner could at best have sent every one to the best arm. */
    private double mayYetLearn(double mean) {
        double best = 0;
        for (int period = 0; period < periodLosses.length; period++) {
            Phase phase = whole.at(schedule.firstRound(period));
            best += backtest.periods().get(period).calls()
                    * phase.arms()
                            .get(phase.instance().optimalArm())
                            .profiles()
                            .get(0)
                            .mean();
        }
        return (1 - (double) schedule.horizon() / backtest.calls()) * Math.max(0, mean - best / backtest.calls());
    }
}
