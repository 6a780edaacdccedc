package dev.tailbound.simulation;

import dev.tailbound.bandit.evidence.SampleSizes;
import dev.tailbound.bandit.posterior.Dice;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Cuts a log into periods with about as many calls each, and each arm's calls into stretches of those periods. */
final class Periods {
    private static final int MOST_PERIODS = 200;

    /** A stretch with fewer calls would show the learner changes that are only noise. */
    private static final int FEWEST_IN_A_STRETCH = 20;

    /** A gap in which an arm should have had so many calls is no chance. The log then says nothing of the arm at that time. */
    private static final double CALLS_MISSED_WHEN_ABSENT = 10;

    private final CallLog log;

    /** The time of each period's first call, ascending. Calls with the same time are in the same period. */
    private final double[] starts;

    private final int[] periodOfCall;

    /** By arm and then by period. */
    private final int[][] calls;

    private record Span(int arm, int from, int until, int calls) {}

    Periods(CallLog log) {
        this.log = log;
        int wanted = Math.max(1, Math.min(MOST_PERIODS, log.size() / (FEWEST_IN_A_STRETCH * log.armNames.size())));
        double[] sorted = log.seconds.clone();
        Arrays.sort(sorted);
        starts = IntStream.range(0, wanted)
                .mapToDouble(period -> sorted[(int) ((long) period * sorted.length / wanted)])
                .distinct()
                .toArray();
        periodOfCall = new int[log.size()];
        calls = new int[log.armNames.size()][starts.length];
        for (int call = 0; call < log.size(); call++) {
            int found = Arrays.binarySearch(starts, log.seconds[call]);
            periodOfCall[call] = found >= 0 ? found : -found - 2;
            calls[log.arms[call]][periodOfCall[call]]++;
        }
    }

    List<Backtest.Period> periods() {
        double[] sums = new double[starts.length];
        double[] failures = new double[starts.length];
        for (int call = 0; call < log.size(); call++) {
            sums[periodOfCall[call]] += log.losses[call];
            failures[periodOfCall[call]] += log.failed.get(call) ? 1 : 0;
        }
        return IntStream.range(0, starts.length)
                .mapToObj(period -> new Backtest.Period(
                        log.hasTimes() ? starts[period] : null,
                        callsIn(period),
                        new Backtest.Outcomes(sums[period] / callsIn(period), failures[period] / callsIn(period))))
                .toList();
    }

    /** They keep at most so many losses in all. Only the largest stretches are thinned. */
    List<Backtest.Stretch> stretches(int mostLosses) {
        List<Span> spans = IntStream.range(0, calls.length)
                .boxed()
                .flatMap(arm -> spansOf(arm).stream())
                .toList();
        int[] quotas = SampleSizes.shareOut(
                mostLosses, spans.stream().mapToInt(Span::calls).toArray());
        Selection[][] selections = new Selection[calls.length][starts.length];
        for (int i = 0; i < spans.size(); i++) {
            Span span = spans.get(i);
            Arrays.fill(selections[span.arm()], span.from(), span.until(), new Selection(span, quotas[i]));
        }
        Dice dice = new Dice();
        for (int call = 0; call < log.size(); call++) {
            selections[log.arms[call]][periodOfCall[call]].offer(log.losses[call], log.failed.get(call), dice);
        }
        return spans.stream()
                .map(span -> selections[span.arm()][span.from()].stretch())
                .toList();
    }

    private int callsIn(int period) {
        return Arrays.stream(calls).mapToInt(ofArm -> ofArm[period]).sum();
    }

    /** A few calls that are left over join the stretch before them, unless the arm was absent in between. */
    private List<Span> spansOf(int arm) {
        boolean[] isAbsent = absences(arm);
        List<Span> spans = new ArrayList<>();
        int from = 0;
        int gathered = 0;
        for (int period = 0; period < starts.length; period++) {
            gathered += calls[arm][period];
            boolean isLast = period + 1 == starts.length || isAbsent[period + 1];
            if (!isAbsent[period] && gathered < FEWEST_IN_A_STRETCH && !isLast) {
                continue;
            }
            if (!isAbsent[period]) {
                boolean joins = gathered < FEWEST_IN_A_STRETCH
                        && !spans.isEmpty()
                        && spans.get(spans.size() - 1).until() == from;
                Span before = joins ? spans.remove(spans.size() - 1) : new Span(arm, from, from, 0);
                spans.add(new Span(arm, before.from(), period + 1, before.calls() + gathered));
            }
            from = period + 1;
            gathered = 0;
        }
        return spans;
    }

    private boolean[] absences(int arm) {
        double share = (double) Arrays.stream(calls[arm]).sum() / log.size();
        boolean[] isAbsent = new boolean[starts.length];
        int from = 0;
        double missed = 0;
        for (int period = 0; period < starts.length; period++) {
            from = calls[arm][period] == 0 ? from : period + 1;
            missed = calls[arm][period] == 0 ? missed + share * callsIn(period) : 0;
            if (missed >= CALLS_MISSED_WHEN_ABSENT) {
                Arrays.fill(isAbsent, from, period + 1, true);
            }
        }
        return isAbsent;
    }

    /** Takes a random part of a stretch's calls, with the failed ones at the front. */
    private static final class Selection {
        private final Span span;
        private final double[] losses;
        private int unseen;
        private int failures;
        private int others;

        Selection(Span span, int quota) {
            this.span = span;
            this.losses = new double[quota];
            this.unseen = span.calls();
        }

        void offer(double loss, boolean hasFailed, Dice dice) {
            if (dice.below(unseen--) < losses.length - failures - others) {
                losses[hasFailed ? failures++ : losses.length - ++others] = loss;
            }
        }

        Backtest.Stretch stretch() {
            return new Backtest.Stretch(span.arm(), span.from(), span.until(), span.calls(), losses, failures);
        }
    }
}
