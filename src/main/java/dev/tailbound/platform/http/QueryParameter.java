package dev.tailbound.platform.http;

import dev.tailbound.platform.text.UserText;
import org.jspecify.annotations.Nullable;

public final class QueryParameter {
    private QueryParameter() {}

    /** The name alone means true. Anything unclear is refused, since this may stand between a preview and the real thing. */
    public static boolean flag(String name, @Nullable String given) {
        if (given != null && !given.matches("(?i)|true|false")) {
            throw ProblemType.INVALID_REQUEST.because("The parameter " + name + " must be true or false.");
        }
        return given != null && !given.equalsIgnoreCase("false");
    }

    /** Without a fallback, the parameter is required. */
    public static double number(String name, @Nullable String given, @Nullable Double fallback) {
        if (given != null && given.matches("-?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?")) {
            return Double.parseDouble(given);
        }
        if (fallback != null && (given == null || given.isEmpty())) {
            return fallback;
        }
        throw ProblemType.INVALID_REQUEST.because("The parameter " + name
                + (given == null
                        ? " is required."
                        : " must be a number with a decimal point, not " + UserText.quoted(given) + "."));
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
