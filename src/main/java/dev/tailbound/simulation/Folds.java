package dev.tailbound.simulation;

import dev.tailbound.bandit.posterior.Dice;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Splits one stretch's calls for each run. The learner meets most of them, and its choices are judged by the rest. An arm that only
 * looks best by chance then gains nothing, since its luck does not repeat in the calls that judge it.
 */
final class Folds {
    /** In so many runs, each call is held out once. */
    static final int COUNT = 5;

    final Backtest.Stretch stretch;

    /** By call, how much of Tailbound's traffic it stands for: of all calls, and of those after learning. */
    final double[] weights;

    final double[] lateWeights;

    private final int[] order;
    private int heldFrom;
    private int heldUntil;

    Folds(Backtest.Stretch stretch) {
        this.stretch = stretch;
        this.order = IntStream.range(0, stretch.losses().length).toArray();
        this.weights = new double[order.length];
        this.lateWeights = new double[order.length];
    }

    /** Runs count from 0. Until the first, nothing is held out. */
    void startRun(int run, Dice dice) {
        for (int i = order.length - 1; i > 0 && run % COUNT == 0; i--) {
            int other = dice.below(i + 1);
            int moved = order[i];
            order[i] = order[other];
            order[other] = moved;
        }
        int folds = Math.min(COUNT, order.length);
        heldFrom = run % folds * order.length / folds;
        heldUntil = (run % folds + 1) * order.length / folds;
    }

    /** The arm as the learner meets it in this run. A single call has to serve both sides. */
    SimulatedArm toLearnFrom(String key, List<SimulatedArm.Change> changes) {
        int[] calls = IntStream.range(0, order.length)
                .filter(at -> at < heldFrom || at >= heldUntil || order.length == 1)
                .map(at -> order[at])
                .toArray();
        List<Double> worked = Arrays.stream(calls)
                .filter(call -> !hasFailed(call))
                .mapToObj(this::loss)
                .toList();
        Double failureRate = worked.size() == calls.length ? null : 1 - (double) worked.size() / calls.length;
        return new SimulatedArm(
                key, null, worked.isEmpty() ? List.of(loss(calls[0])) : worked, changes, null, null, failureRate);
    }

    Backtest.Outcomes heldOut() {
        return new Backtest.Outcomes(
                held().mapToDouble(this::loss).average().orElseThrow(),
                (double) held().filter(this::hasFailed).count() / (heldUntil - heldFrom));
    }

    /** Spreads this run's traffic to the stretch over the calls that are held out. */
    void judge(double weight, double lateWeight) {
        held().forEach(call -> {
            weights[call] += weight / (heldUntil - heldFrom);
            lateWeights[call] += lateWeight / (heldUntil - heldFrom);
        });
    }

    double loss(int call) {
        return stretch.losses()[call];
    }

    boolean hasFailed(int call) {
        return call < stretch.failures();
    }

    private IntStream held() {
        return Arrays.stream(order, heldFrom, heldUntil);
    }
}
