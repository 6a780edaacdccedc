package dev.tailbound.platform.http;

import dev.tailbound.platform.text.UserText;
import dev.tailbound.platform.text.WireName;
import org.jspecify.annotations.Nullable;

public final class QueryParameter {
    private QueryParameter() {}

    public static <E extends Enum<E>> @Nullable E option(String name, @Nullable String given, Class<E> type) {
        if (given == null || given.isEmpty()) {
            return null;
        }
        if (!WireName.all(type).contains(given)) {
            throw ProblemType.INVALID_REQUEST.because(
                    "The parameter " + name + " must be one of " + String.join(", ", WireName.all(type)) + ".");
        }
        return WireName.parse(type, given);
    }

    public static long integer(String name, @Nullable String given, long min, long max, long fallback) {
        if (given == null || given.isEmpty()) {
            return fallback;
        }
        if (given.matches("[0-9]{1,18}") && Long.parseLong(given) >= min && Long.parseLong(given) <= max) {
            return Long.parseLong(given);
        }
        String range = max == Long.MAX_VALUE ? min + " up" : min + " to " + max;
        throw ProblemType.INVALID_REQUEST.because("The parameter " + name + " must be a whole number from " + range
                + ", not " + UserText.quoted(given) + ".");
    }
}
