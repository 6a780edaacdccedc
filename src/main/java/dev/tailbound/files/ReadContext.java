package dev.tailbound.files;

import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * What a file is read for.
 *
 * @param metrics those to read beside the loss
 * @param arms whether a name is an arm's, which is then never doubted; null where no experiment says so
 * @param unit the experiment's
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
