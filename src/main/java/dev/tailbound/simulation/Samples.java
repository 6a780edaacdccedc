package dev.tailbound.simulation;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.tailbound.bandit.posterior.Dice;
import dev.tailbound.experiment.Arm;
import dev.tailbound.files.LossFile;
import dev.tailbound.files.OpenArms;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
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
        @Nullable String lossColumn) {
    record SampledArm(
            String key,
            List<Double> samples,
            @JsonInclude(JsonInclude.Include.NON_EMPTY) Map<String, SampledMetric> metrics) {}

    record SampledMetric(List<Double> samples) {}

    /** The metrics are those that the file was opened with, and share the limit with the loss. */
    static Samples read(LossFile file, List<String> metrics, int limit) throws IOException {
        OpenArms arms = OpenArms.of(file, Arm.MAX_ACTIVE, Arm.MAX_NAME_LENGTH);
        List<Selection> selections =
                Stream.generate(Selection::new).limit(arms.names().size()).toList();
        file.arms()
                .keySet()
                .forEach(written -> selections.get(arms.positionOf(written)).unseen += (int) file.rowsOf(written));
        long losses = selections.stream().mapToLong(arm -> arm.unseen).sum();
        shareOut(limit / (1 + metrics.size()), selections);
        Dice dice = new Dice();
        file.read(row -> selections.get(arms.positionOf(row.arm())).offer(row.values(), dice));
        return new Samples(
                IntStream.range(0, selections.size())
                        .mapToObj(arm -> selections.get(arm).asArm(arms.names().get(arm), metrics))
                        .toList(),
                losses,
                selections.stream().mapToLong(arm -> arm.kept.size()).sum(),
                file.skipped(),
                file.warnings().list(),
                file.columns(),
                file.armColumn(),
                file.lossColumn());
    }

    /** Small arms keep everything, and the others get even shares of what is left. */
    private static void shareOut(int limit, List<Selection> arms) {
        List<Selection> bySize =
                arms.stream().sorted(Comparator.comparingInt(arm -> arm.unseen)).toList();
        int left = limit;
        for (int i = 0; i < bySize.size(); i++) {
            Selection arm = bySize.get(i);
            arm.quota = Math.min(arm.unseen, left / (bySize.size() - i));
            left -= arm.quota;
        }
    }

    /** Selection sampling: every set of {@code quota} rows is as likely as any other. */
    private static final class Selection {
        final List<double[]> kept = new ArrayList<>();
        int unseen;
        int quota;

        void offer(double[] values, Dice dice) {
            if (dice.below(unseen--) < quota - kept.size()) {
                kept.add(values);
            }
        }

        SampledArm asArm(String name, List<String> metrics) {
            Map<String, SampledMetric> further = new LinkedHashMap<>();
            IntStream.range(0, metrics.size())
                    .forEach(metric -> further.put(metrics.get(metric), new SampledMetric(samplesOf(metric + 1))));
            return new SampledArm(name, samplesOf(0), further);
        }

        private List<Double> samplesOf(int metric) {
            return kept.stream()
                    .filter(values -> metric < values.length && !Double.isNaN(values[metric]))
                    .map(values -> values[metric])
                    .toList();
        }
    }
}
