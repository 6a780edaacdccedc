package dev.tailbound.simulation;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.tailbound.bandit.evidence.SampleSizes;
import dev.tailbound.bandit.posterior.Dice;
import dev.tailbound.experiment.Arm;
import dev.tailbound.files.DiscoveredArms;
import dev.tailbound.files.LossFile;
import dev.tailbound.files.LossRow;
import dev.tailbound.files.common.FileFault;
import dev.tailbound.files.common.Option;
import dev.tailbound.files.common.Options;
import dev.tailbound.files.common.Warnings;
import dev.tailbound.platform.text.Losses;
import dev.tailbound.platform.text.UserText;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A file of losses as a simulation's arms. Where the file holds more than a simulation takes, the largest arms are
 * thinned at random, the same way each time.
 */
record Samples(
        List<SampledArm> arms,
        long losses,
        long kept,
        long skipped,
        List<String> warnings,
        List<String> columns,
        @Nullable String armColumn,
        @Nullable String lossColumn,
        List<ArmRows> rows,
        @Nullable Double failureLoss,
        List<String> suggestions) {
    /** Apart from the arms, which are sent on to a simulation as they are. */
    record ArmRows(String key, long count, long failed, long leftOut) {}

    record SampledArm(
            String key,
            List<Double> samples,
            @JsonInclude(JsonInclude.Include.NON_EMPTY) Map<String, SampledMetric> metrics) {}

    record SampledMetric(List<Double> samples) {}

    /** The metrics are those that the file was opened with, and share the limit with the loss. */
    static Samples read(LossFile file, Options options, List<String> metrics, int limit) throws IOException {
        DiscoveredArms arms = DiscoveredArms.of(file, Arm.MAX_ACTIVE, Arm.MAX_NAME_LENGTH);
        List<Selection> selections =
                Stream.generate(Selection::new).limit(arms.names().size()).toList();
        file.firstLineByArm()
                .keySet()
                .forEach(written -> selections.get(arms.positionOf(written)).count(file, written));
        long losses = selections.stream().mapToLong(arm -> arm.unseen).sum();
        int[] quotas = SampleSizes.shareOut(
                limit / (1 + metrics.size()),
                selections.stream().mapToInt(arm -> arm.unseen).toArray());
        IntStream.range(0, quotas.length).forEach(arm -> selections.get(arm).quota = quotas[arm]);
        Dice dice = new Dice();
        file.read(row -> selections.get(arms.positionOf(row.arm())).offer(row, dice));
        Double failureLoss = selections.stream().anyMatch(arm -> arm.failed > 0)
                ? failureLoss(selections, options, file.warnings())
                : null;
        return new Samples(
                IntStream.range(0, selections.size())
                        .mapToObj(arm -> selections
                                .get(arm)
                                .asArm(arms.names().get(arm), metrics, requireNonNullElse(failureLoss, Double.NaN)))
                        .toList(),
                losses,
                selections.stream().mapToLong(arm -> arm.kept.size()).sum(),
                file.skipped(),
                file.warnings().list(),
                file.columns(),
                file.armColumn(),
                file.lossColumn(),
                IntStream.range(0, selections.size())
                        .mapToObj(arm -> selections.get(arm).asRows(arms.names().get(arm)))
                        .toList(),
                failureLoss,
                file.warnings().suggestions());
    }

    /** There is no budget to take a default from. */
    private static double failureLoss(List<Selection> arms, Options options, Warnings warnings) {
        if (options.has(Option.FAILURE_LOSS)) {
            return options.number(Option.FAILURE_LOSS);
        }
        double loss = 3 * arms.stream().mapToDouble(arm -> arm.largest).max().orElseThrow();
        if (!(loss > 0 && loss <= Losses.LIMIT)) {
            throw new FileFault("Some calls failed, and no other loss shows what that costs. Say so with failureLoss.");
        }
        warnings.add("A failed call counts as " + UserText.rounded(loss)
                + ", which is 3 × the largest loss of a call that worked. To choose, set failureLoss.");
        return loss;
    }

    /** Selection sampling: every set of {@code quota} rows is as likely as any other. */
    private static final class Selection {
        final List<LossRow> kept = new ArrayList<>();
        int unseen;
        int quota;

        long rows;
        long failed;
        long leftOut;
        double largest;

        void count(LossFile file, String written) {
            rows += file.callsOf(written);
            unseen = (int) rows;
            failed += file.failuresOf(written);
            leftOut += file.leftOutOf(written);
        }

        ArmRows asRows(String name) {
            return new ArmRows(name, rows, failed, leftOut);
        }

        void offer(LossRow row, Dice dice) {
            largest = row.failed() ? largest : Math.max(largest, row.values()[0]);
            if (dice.below(unseen--) < quota - kept.size()) {
                kept.add(row);
            }
        }

        SampledArm asArm(String name, List<String> metrics, double failureLoss) {
            List<double[]> calls = kept.stream()
                    .map(row -> row.valuesWithFailureLoss(failureLoss))
                    .toList();
            Map<String, SampledMetric> further = new LinkedHashMap<>();
            IntStream.range(0, metrics.size())
                    .forEach(metric ->
                            further.put(metrics.get(metric), new SampledMetric(samplesOf(calls, metric + 1))));
            return new SampledArm(name, samplesOf(calls, 0), further);
        }

        private static List<Double> samplesOf(List<double[]> calls, int metric) {
            return calls.stream()
                    .filter(values -> metric < values.length && !Double.isNaN(values[metric]))
                    .map(values -> values[metric])
                    .toList();
        }
    }
}
