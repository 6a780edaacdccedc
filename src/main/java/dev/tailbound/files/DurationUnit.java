package dev.tailbound.files;

import static java.util.Objects.requireNonNullElse;

import dev.tailbound.files.cells.Durations;
import dev.tailbound.files.common.Option;
import dev.tailbound.files.common.Options;
import org.jspecify.annotations.Nullable;

/**
 * The unit in which lengths of time are read.
 *
 * @param isStated whether the caller or the experiment named it
 */
record DurationUnit(String name, double nanos, boolean isStated) {
    static DurationUnit of(Options options, @Nullable String experimentsUnit) {
        double stated = Durations.ofUnit(
                requireNonNullElse(options.get(Option.DURATION_UNIT), requireNonNullElse(experimentsUnit, "")));
        return stated == Durations.SECOND
                ? new DurationUnit("s", stated, true)
                : new DurationUnit("ms", Durations.MILLISECOND, stated == Durations.MILLISECOND);
    }
}
