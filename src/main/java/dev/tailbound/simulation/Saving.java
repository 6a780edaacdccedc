package dev.tailbound.simulation;

import dev.tailbound.bandit.evidence.Moments;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The log's mean loss, less Tailbound's.
 *
 * @param meanSavedInterval is meant to hold the truth for 90% of logs or more; null for a log that is too short to tell
 */
record Saving(double meanSaved, @Nullable List<Double> meanSavedInterval) {
    private static final int FEWEST_FOR_AN_INTERVAL = 30;
    private static final double NINETY_PERCENT = 1.645;

    /** A kind of call that an arm's calls should hold so many times is missing from one log in ten. */
    private static final double UNSEEN_CALLS = 2.3;

    /** Gathers the doubt about the saving, over the runs. */
    static final class Doubt {
        private final Backtest backtest;
        private final double[] means;
        private final double[] variancesOfMeans;
        private Moments hopefulMeans = Moments.NONE;
        private double sumOfVariances;

        Doubt(Backtest backtest) {
            this.backtest = backtest;
            List<Moments> each =
                    backtest.stretches().stream().map(Doubt::momentsOf).toList();
            this.means = each.stream().mapToDouble(Moments::mean).toArray();
            this.variancesOfMeans = each.stream()
                    .mapToDouble(own -> own.sumSquares() / Math.max(1, own.weight() - 1) / own.weight())
                    .toArray();
        }

        /** The shares of the run's calls are by stretch. */
        void addRun(double[] shares) {
            double mean = 0;
            double ofTailbound = 0;
            double ofDifference = 0;
            int calls = backtest.calls();
            for (int i = 0; i < shares.length; i++) {
                double logged = (double) backtest.stretches().get(i).calls() / calls;
                mean += shares[i] * means[i];
                ofTailbound += shares[i] * shares[i] * variancesOfMeans[i];
                ofDifference += (shares[i] - logged) * (shares[i] - logged) * variancesOfMeans[i];
            }
            hopefulMeans = hopefulMeans.plus(mean);
            sumOfVariances += Math.max(ofTailbound, ofDifference);
        }

        /**
         * Judged by the calls that were held out, the learner looks a little worse than it is, since it had fewer calls to go by. Judged by
         * all calls, it looks better. The interval spans both, and the noise of the log and of the runs.
         *
         * @param traffic each arm's share of Tailbound's calls
         * @param mayYetLearn how much lower the mean could be if every call had been replayed
         */
        Saving saving(double heldOutMean, List<Double> traffic, double mayYetLearn) {
            double logged = backtest.asLogged().served().mean();
            double runs = hopefulMeans.weight();
            double margin =
                    NINETY_PERCENT * Math.sqrt(sumOfVariances / runs + hopefulMeans.sumSquares() / (runs - 1) / runs);
            return new Saving(
                    logged - heldOutMean,
                    backtest.calls() < FEWEST_FOR_AN_INTERVAL
                            ? null
                            : List.of(
                                    logged - Math.max(heldOutMean, hopefulMeans.mean()) - margin - unseenTail(traffic),
                                    logged - Math.min(heldOutMean, hopefulMeans.mean()) + margin + mayYetLearn));
        }

        /**
         * The spread of a few calls says nothing of the rare bad ones that they lack. So each arm that would gain traffic is taken to
         * have a bad call as often as its calls in the log could hide one.
         */
        private double unseenTail(List<Double> traffic) {
            double worst = backtest.stretches().stream()
                    .flatMapToDouble(each -> Arrays.stream(each.losses()))
                    .max()
                    .orElseThrow();
            // As bad as a failure, unless the budget is so loose that it says nothing of the calls.
            double bad = Math.max(worst, Math.min(3 * backtest.settings().tau(), 10 * worst));
            double harm = 0;
            for (int arm = 0; arm < traffic.size(); arm++) {
                double logged = backtest.asLogged().traffic().get(arm);
                harm += Math.max(0, traffic.get(arm) - logged)
                        * UNSEEN_CALLS
                        * (bad - hopefulMeans.mean())
                        / (logged * backtest.calls());
            }
            return harm;
        }

        private static Moments momentsOf(Backtest.Stretch stretch) {
            Moments moments = Moments.NONE;
            for (double loss : stretch.losses()) {
                moments = moments.plus(loss);
            }
            return moments;
        }
    }
}
