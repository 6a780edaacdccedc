package dev.tailbound.simulation;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A finished backtest. It is a simulation's result with more fields.
 *
 * @param afterLearning what Tailbound's calls would have met in the last fifth of the replay
 * @param periods empty without a time column
 */
record BacktestResult(
        List<String> warnings,
        List<String> suggestions,
        List<String> assumptions,
        String summary,
        String conclusion,
        Saving saving,
        int calls,
        @Nullable String unit,
        @Nullable Double failureLoss,
        PolicyResult.Served afterLearning,
        List<Period> periods,
        List<String> columns,
        @Nullable String armColumn,
        @Nullable String lossColumn,
        @JsonUnwrapped SimulationResult simulation) {

    record Period(@Nullable Double time, int calls, Backtest.Outcomes asLogged, Backtest.Outcomes tailbound) {}

    /** The outcomes are Tailbound's, by period. */
    static BacktestResult of(
            Backtest backtest,
            SimulationResult simulation,
            Saving saving,
            PolicyResult.Served afterLearning,
            List<Backtest.Outcomes> outcomes) {
        BacktestWording wording =
                new BacktestWording(backtest, simulation.results().get(0));
        Backtest.FileNotes file = backtest.file();
        return new BacktestResult(
                Stream.concat(file.warnings().stream(), wording.doubts()).toList(),
                file.suggestions(),
                wording.assumptions(),
                wording.summary(),
                wording.conclusion(saving, afterLearning),
                saving,
                backtest.calls(),
                backtest.unit(),
                backtest.failureLoss(),
                afterLearning,
                IntStream.range(0, outcomes.size())
                        .mapToObj(place -> {
                            Backtest.Period period = backtest.periods().get(place);
                            return new Period(period.time(), period.calls(), period.asLogged(), outcomes.get(place));
                        })
                        .filter(period -> period.time() != null)
                        .toList(),
                file.columns(),
                file.armColumn(),
                file.lossColumn(),
                simulation);
    }
}
