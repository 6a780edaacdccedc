package dev.tailbound.platform.text;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An enum constant as the API and the database spell it: {@code WARM_UP} is {@code warm-up}. */
public final class WireName {
    private static final Map<Enum<?>, String> NAMES = new ConcurrentHashMap<>();

    private WireName() {}

    public static String of(Enum<?> constant) {
        return NAMES.computeIfAbsent(
                constant, absent -> constant.name().toLowerCase(Locale.ROOT).replace('_', '-'));
    }

    public static @Nullable String ofNullable(@Nullable Enum<?> constant) {
        return constant == null ? null : of(constant);
    }

    public static List<String> all(Class<? extends Enum<?>> type) {
        return Stream.of(type.getEnumConstants()).map(WireName::of).toList();
    }

    public static <E extends Enum<E>> E parse(Class<E> type, String name) {
        return Enum.valueOf(type, name.toUpperCase(Locale.ROOT).replace('-', '_'));
    }

    /** The constants by their names, for a reader that must be quick or that has to pass over unknown names. */
    public static <E extends Enum<E>> Map<String, E> index(Class<E> type) {
        return Stream.of(type.getEnumConstants()).collect(Collectors.toMap(WireName::of, constant -> constant));
    }
}
