package dev.tailbound.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Which rounds of a backtest's run belong to which period, and which arms are there. A long log gets fewer rounds than it has calls. */
final class Schedule {
    /** The rounds of all runs together, which take about ten seconds. With many arms, each round takes longer. */
    private static final int MOST_ROUNDS = 500_000;

    private static final int MOST_DRAWS = 4_000_000;
    private static final int MOST_RUNS = 4 * Folds.COUNT;

    final int runs;

    private final List<Backtest.Period> periods;

    /** By period, with one more entry for the end. */
    private final int[] roundsBefore;

    /** By period and then by arm: the place of the stretch, or -1 where the arm is absent. */
    private final int[][] stretches;

    Schedule(Backtest backtest) {
        periods = backtest.periods();
        int affordable = Math.min(MOST_ROUNDS, MOST_DRAWS / backtest.arms().size());
        double played = Math.min(1, (double) affordable / Folds.COUNT / backtest.calls());
        roundsBefore = new int[periods.size() + 1];
        for (int period = 0; period < periods.size(); period++) {
            roundsBefore[period + 1] = roundsBefore[period]
                    + (int) Math.ceil(played * periods.get(period).calls());
        }
        runs = Math.max(Folds.COUNT, Math.min(MOST_RUNS, affordable / horizon() / Folds.COUNT * Folds.COUNT));
        stretches = new int[periods.size()][backtest.arms().size()];
        Arrays.stream(stretches).forEach(byArm -> Arrays.fill(byArm, -1));
        for (int place = 0; place < backtest.stretches().size(); place++) {
            Backtest.Stretch stretch = backtest.stretches().get(place);
            for (int period = stretch.from(); period < stretch.until(); period++) {
                stretches[period][stretch.arm()] = place;
            }
        }
    }

    int horizon() {
        return roundsBefore[periods.size()];
    }

    int firstRound(int period) {
        return roundsBefore[period] + 1;
    }

    int stretchOf(int period, int arm) {
        return stretches[period][arm];
    }

    int[] presentArms(int period) {
        return IntStream.range(0, stretches[period].length)
                .filter(arm -> stretches[period][arm] >= 0)
                .toArray();
    }

    /** The calls that this round stands for. The calls that are not played are taken to go as the later half of the period's rounds did. */
    double callsOf(int round, int period) {
        int rounds = roundsBefore[period + 1] - roundsBefore[period];
        int later = rounds - rounds / 2;
        return round > roundsBefore[period + 1] - later
                ? 1 + (periods.get(period).calls() - rounds) / (double) later
                : 1;
    }
}
