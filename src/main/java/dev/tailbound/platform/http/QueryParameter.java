package dev.tailbound.platform.http;

import dev.tailbound.platform.text.UserText;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

public final class QueryParameter {
    private static final int MOST_DAYS = 3660;
    private static final Instant LATEST_TIME = Instant.parse("9999-12-31T00:00:00Z");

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

    /** Null if it is not given. */
    public static @Nullable Duration duration(String name, @Nullable String given) {
        return parsed(
                name,
                given,
                Duration::parse,
                length -> length.toSeconds() >= 1 && length.toDays() <= MOST_DAYS,
                "a duration from a second to ten years, such as PT30S, PT1H or P7D");
    }

    /** Null if it is not given. A plus that was not escaped arrives as a space. */
    public static @Nullable Instant time(String name, @Nullable String given) {
        return parsed(
                name,
                given,
                text -> OffsetDateTime.parse(text.replace(' ', '+')).toInstant(),
                time -> !time.isBefore(Instant.EPOCH) && time.isBefore(LATEST_TIME),
                "a time with its zone, such as 2026-05-01T10:00:00Z");
    }

    private static <T> @Nullable T parsed(
            String name, @Nullable String given, Function<String, T> parser, Predicate<T> isValid, String expected) {
        if (given == null || given.isEmpty()) {
            return null;
        }
        Supplier<RuntimeException> refusal = () -> ProblemType.INVALID_REQUEST.because(
                "The parameter " + name + " must be " + expected + ", not " + UserText.quoted(given) + ".");
        try {
            return Optional.of(parser.apply(given)).filter(isValid).orElseThrow(refusal);
        } catch (DateTimeParseException e) {
            throw refusal.get();
        }
    }
}
