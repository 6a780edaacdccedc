package dev.tailbound.replay;

import dev.tailbound.bandit.posterior.Dice;
import dev.tailbound.bandit.risk.Discrete;
import dev.tailbound.bandit.risk.Goal;
import dev.tailbound.bandit.risk.Profile;
import dev.tailbound.experiment.Arm;
import dev.tailbound.files.DiscoveredArms;
import dev.tailbound.files.LossFile;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A file's calls by arm. Its own mean and risk per arm are the truth that a replay is judged by.
 *
 * @param calls by arm: each call's values in turn, the loss first and NaN for a metric that it lacks
 */
record Recording(List<String> arms, int metrics, List<double[]> calls) {
    static Recording read(LossFile file, int metrics, double failureLoss) throws IOException {
        DiscoveredArms arms = DiscoveredArms.of(file, Arm.MAX_ACTIVE, Arm.MAX_NAME_LENGTH);
        List<DoubleStream.Builder> calls = Stream.generate(DoubleStream::builder)
                .limit(arms.names().size())
                .toList();
        file.read(row -> {
            double[] values = row.valuesWithFailureLoss(failureLoss);
            DoubleStream.Builder ofArm = calls.get(arms.positionOf(row.arm()));
            IntStream.range(0, metrics)
                    .forEach(metric -> ofArm.add(metric < values.length ? values[metric] : Double.NaN));
        });
        return new Recording(
                arms.names(),
                metrics,
                calls.stream().map(values -> values.build().toArray()).toList());
    }

    int rows(int arm) {
        return calls.get(arm).length / metrics;
    }

    /** A row of the arm, drawn at random with replacement. */
    double[] draw(int arm, Dice dice) {
        int start = metrics * dice.below(rows(arm));
        return Arrays.copyOfRange(calls.get(arm), start, start + metrics);
    }

    /** By metric; null for one that the arm lacks. */
    @Nullable
    Profile[] profiles(int arm, Goal goal) {
        @Nullable Profile[] profiles = new Profile[metrics];
        for (int metric = 0; metric < metrics; metric++) {
            double[] values = IntStream.iterate(metric, at -> at + metrics)
                    .limit(rows(arm))
                    .mapToDouble(at -> calls.get(arm)[at])
                    .filter(value -> !Double.isNaN(value))
                    .toArray();
            profiles[metric] = values.length == 0 ? null : goal.budget(metric).profileOf(Discrete.of(values));
        }
        return profiles;
    }
}
