package dev.tailbound.experiment;

import dev.tailbound.platform.database.StoredFormat;
import dev.tailbound.platform.http.Field;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A setting that creation and PATCH both take. To add one, declare it and list it in {@link #ALL}: it is then read, stored
 * and shown.
 *
 * @param format what a replica must know once it has a value other than false
 * @param reader checks the request's field, and gives what that does to the present value
 */
public record Setting<T>(String name, Class<T> type, int format, Function<Field, UnaryOperator<@Nullable T>> reader) {
    static final Setting<Double> HALF_LIFE = optional("halfLife", Double.class, field -> field.number(1e-3, 1e15));
    static final Setting<Duration> LOSS_TIMEOUT =
            optional("lossTimeout", Duration.class, field -> field.duration(Duration.ofMillis(1), 3650));
    static final Setting<Double> TIMEOUT_LOSS = optional("timeoutLoss", Double.class, Field::loss);
    static final Setting<LossRange> LOSS_RANGE =
            new Setting<>("lossRange", LossRange.class, StoredFormat.FIRST, LossRange::patch);
    static final Setting<Boolean> STICKY_FAILOVER = flag("stickyFailover", StoredFormat.SAFEGUARDS);
    static final Setting<Boolean> SAFEGUARDS = flag("safeguards", StoredFormat.SAFEGUARDS);
    public static final Setting<String> UNIT = optional("unit", String.class, field -> field.text(32));
    static final Setting<String> DESCRIPTION = optional("description", String.class, field -> field.text(1000));

    static final Setting<Double> FAILURE_LOSS = new Setting<>(
            "failureLoss", Double.class, StoredFormat.LIMITS, field -> Edit.read(field, Field::loss)::applyTo);
    static final Setting<Limits> LIMITS = new Setting<>("limits", Limits.class, StoredFormat.LIMITS, Limits::patch);
    static final Setting<FixedSplit> BASELINE =
            new Setting<>("baseline", FixedSplit.class, StoredFormat.LIMITS, FixedSplit::patch);

    static final List<Setting<?>> ALL = List.of(
            HALF_LIFE,
            LOSS_TIMEOUT,
            TIMEOUT_LOSS,
            LOSS_RANGE,
            STICKY_FAILOVER,
            SAFEGUARDS,
            UNIT,
            DESCRIPTION,
            FAILURE_LOSS,
            LIMITS,
            BASELINE);

    /** A null removes it. */
    private static <T> Setting<T> optional(String name, Class<T> type, Function<Field, T> reader) {
        return new Setting<>(name, type, StoredFormat.FIRST, field -> Edit.read(field, reader)::applyTo);
    }

    /** A null leaves it as it is, since generated clients send that for no change. */
    private static Setting<Boolean> flag(String name, int format) {
        return new Setting<>(
                name,
                Boolean.class,
                format,
                field -> new Edit<>(field.isPresent(), field.optional(Field::bool))::applyTo);
    }

    UnaryOperator<Settings> read(Field body) {
        UnaryOperator<@Nullable T> change = reader.apply(body.get(name));
        return before -> before.with(this, change.apply(before.get(this)));
    }
}
