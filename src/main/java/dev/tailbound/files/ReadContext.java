package dev.tailbound.files;

import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What the experiment, if there is one, tells the reader of a file.
 *
 * @param metrics the names of the metrics to read beside the loss
 * @param arms tests whether the experiment has an arm of a given name; null without an experiment
 * @param unit the unit of the experiment's loss
 */
public record ReadContext(
        List<String> metrics,
        @Nullable Predicate<String> arms,
        @Nullable String unit) {
    public static ReadContext withoutExperiment(List<String> metrics) {
        return new ReadContext(metrics, null, null);
    }

    boolean isKnownArm(String name) {
        return arms != null && arms.test(name);
    }
}
