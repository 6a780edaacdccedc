package dev.tailbound.simulation;

import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.risk.Discrete;
import dev.tailbound.files.LossFile;
import dev.tailbound.files.ReadContext;
import dev.tailbound.files.common.FileFault;
import dev.tailbound.files.common.Option;
import dev.tailbound.files.common.Options;
import dev.tailbound.files.common.Warnings;
import dev.tailbound.files.formats.Source;
import dev.tailbound.platform.text.Losses;
import dev.tailbound.platform.text.UserText;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/** Reads a log for a backtest, as an import into an experiment with the unit "ms" would. */
final class BacktestReader {
    static final String AS_LOGGED = "as-logged";

    private BacktestReader() {}

    static Backtest.Settings settings(double tau, double alpha, long seed) {
        if (!(Math.abs(tau) <= Losses.LIMIT)) {
            throw new FileFault("The budget tau must be a number within ±1e100.");
        }
        if (!(alpha >= 0 && alpha < 1)) {
            throw new FileFault("The tail alpha must be at least 0 and below 1, such as 0.95.");
        }
        return new Backtest.Settings(tau, alpha, seed);
    }

    /** The caller may add warnings of its own. */
    static Backtest read(Source source, Options options, Backtest.Settings settings, Consumer<Warnings> more)
            throws IOException {
        LossFile file = LossFile.open(source, options, new ReadContext(List.of(), null, "ms"));
        CallLog log = new CallLog(file, () -> failureLoss(options, settings.tau()));
        Double failureLoss = log.failed.isEmpty() ? null : failureLoss(options, settings.tau());
        file.warnOfScale(settings.tau(), "the budget");
        warn(file, log, options);
        more.accept(file.warnings());
        Periods periods = new Periods(log);
        return new Backtest(
                settings,
                log.armNames,
                file.lossUnit(),
                failureLoss,
                periods.periods(),
                periods.stretches(ScenarioReader.MAX_SAMPLES),
                asLogged(log, Budget.cvar(settings.alpha(), settings.tau())),
                new Backtest.FileNotes(
                        file.warnings().list(),
                        file.warnings().suggestions(),
                        file.columns(),
                        file.armColumn(),
                        file.lossColumn()));
    }

    private static double failureLoss(Options options, double tau) {
        if (!options.has(Option.FAILURE_LOSS) && !(tau > 0 && 3 * tau <= Losses.LIMIT)) {
            throw options.fault(
                    Option.FAILURE_LOSS, "must say what a failed call counts as, since 3 × tau makes no sense here");
        }
        return options.has(Option.FAILURE_LOSS) ? options.number(Option.FAILURE_LOSS) : 3 * tau;
    }

    private static void warn(LossFile file, CallLog log, Options options) {
        Warnings warnings = file.warnings();
        String unread = file.unreadTimeColumn();
        if (unread != null) {
            String advice = options.advice(Option.TIME_COLUMN, unread);
            warnings.suggest(advice);
            warnings.add("The times in " + UserText.quoted(unread)
                    + " were not used, so any outage is spread over the whole log. To replay the calls in their order, add "
                    + advice);
        }
        if (options.has(Option.SEGMENT_COLUMN)) {
            warnings.add("A backtest treats all segments as one. To test one segment, keep only its rows with where.");
        }
        if (log.size() < log.callsInFile) {
            warnings.add("The backtest is of a random " + Amounts.whole(log.size()) + " of the file's "
                    + Amounts.whole(log.callsInFile) + " calls.");
        }
    }

    private static SimulationResult.BalancerResult asLogged(CallLog log, Budget budget) {
        double[] calls = new double[log.armNames.size()];
        for (byte arm : log.arms) {
            calls[arm]++;
        }
        return new SimulationResult.BalancerResult(
                AS_LOGGED,
                Arrays.stream(calls).mapToObj(ofArm -> ofArm / log.size()).toList(),
                PolicyResult.Served.of(
                        Discrete.of(log.losses), (double) log.failed.cardinality() / log.size(), budget));
    }
}
