package dev.tailbound.experiment;

import static java.util.Objects.requireNonNullElse;

import dev.tailbound.platform.http.Field;
import dev.tailbound.platform.http.Problem;
import dev.tailbound.platform.text.Losses;
import dev.tailbound.platform.text.UserText;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The losses that an experiment accepts, ends included. Either end may be open. */
public record LossRange(@Nullable Double min, @Nullable Double max) {
    public static final LossRange ANY = new LossRange(null, null);

    /** Null for one with no ends. */
    static @Nullable LossRange of(@Nullable Double min, @Nullable Double max) {
        if (min != null && max != null && min > max) {
            throw Problem.invalidField("/lossRange", "has a min above its max");
        }
        return min == null && max == null ? null : new LossRange(min, max);
    }

    static UnaryOperator<@Nullable LossRange> patch(Field range) {
        Edit<Double> min =
                Edit.read(range.isPresent() ? range.object("min", "max").get("min") : range, Field::loss);
        Edit<Double> max = Edit.read(range.isPresent() ? range.get("max") : range, Field::loss);
        return before ->
                of(min.applyTo(before == null ? null : before.min), max.applyTo(before == null ? null : before.max));
    }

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
