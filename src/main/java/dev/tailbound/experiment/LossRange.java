package dev.tailbound.experiment;

import static java.util.Objects.requireNonNullElse;

import dev.tailbound.platform.text.Losses;
import dev.tailbound.platform.text.UserText;
import org.jspecify.annotations.Nullable;

/** The losses that an experiment accepts, ends included. Either end may be open. */
public record LossRange(@Nullable Double min, @Nullable Double max) {
    static final LossRange ANY = new LossRange(null, null);

    public boolean contains(double loss) {
        return (min == null || loss >= min) && (max == null || loss <= max);
    }

    public String complaint(double loss) {
        return "%s is outside the experiment's lossRange, %s to %s"
                .formatted(
                        UserText.number(loss),
                        UserText.number(requireNonNullElse(min, -Losses.LIMIT)),
                        UserText.number(requireNonNullElse(max, Losses.LIMIT)));
    }
}
