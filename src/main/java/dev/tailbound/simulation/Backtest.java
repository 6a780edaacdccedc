package dev.tailbound.simulation;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A log that is ready to be replayed. It is stored as JSON, so its components must stay readable in later releases.
 *
 * @param unit "ms" or "s" if the losses are known to be times
 * @param failureLoss null if no call failed
 * @param periods in the order of time; only one without a time column
 * @param asLogged what the log's own calls met
 */
record Backtest(
        Settings settings,
        List<String> arms,
        @Nullable String unit,
        @Nullable Double failureLoss,
        List<Period> periods,
        List<Stretch> stretches,
        SimulationResult.BalancerResult asLogged,
        FileNotes file) {

    record Settings(double tau, double alpha, long seed) {}

    /** {@code time} is that of its first call, in seconds; or null without a time column. */
    record Period(@Nullable Double time, int calls, Outcomes asLogged) {}

    record Outcomes(double mean, double failureRate) {}

    /**
     * Some periods over which one arm is taken to be steady. In a period that none of its stretches covers, the arm is absent.
     *
     * @param until the first period after it
     * @param losses those of its calls, or a random part of them. The first {@code failures} of them are of failed calls.
     */
    @SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
    record Stretch(int arm, int from, int until, int calls, double[] losses, int failures) {}

    /** What the reader has to say of the file, as in an import's preview. */
    record FileNotes(
            List<String> warnings,
            List<String> suggestions,
            List<String> columns,
            @Nullable String armColumn,
            @Nullable String lossColumn) {}

    int calls() {
        return periods.stream().mapToInt(Period::calls).sum();
    }
}
