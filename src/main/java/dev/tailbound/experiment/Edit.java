package dev.tailbound.experiment;

import dev.tailbound.platform.http.Field;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What a merge patch does to a field that may be empty: nothing, set it, or with null empty it. */
record Edit<T>(boolean isMentioned, @Nullable T value) {
    static <T> Edit<T> read(Field field, Function<Field, T> reader) {
        return new Edit<>(field.isMentioned(), field.optional(reader));
    }

    @Nullable
    T applyTo(@Nullable T before) {
        return isMentioned ? value : before;
    }
}
