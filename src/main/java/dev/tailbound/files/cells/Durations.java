package dev.tailbound.files.cells;

import static java.util.Objects.requireNonNullElse;

import java.time.Duration;
import java.time.format.DateTimeParseException;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Parses durations as Go, PostgreSQL, Python, .NET and ISO 8601 write them. Results are nanoseconds, or NaN. */
public final class Durations {
    public static final double MILLISECOND = 1e6;
    public static final double SECOND = 1e9;

    private static final int MAX_LENGTH = 60;
    private static final Map<Pattern, Double> NANOS_BY_UNIT = Map.ofEntries(
            Map.entry(Pattern.compile("ns|nanos(econds?)?"), 1.0),
            Map.entry(Pattern.compile("[uµμ]s(ecs?)?|micros(econds?)?"), 1e3),
            Map.entry(Pattern.compile("ms(ecs?)?|millis(econds?)?"), MILLISECOND),
            Map.entry(Pattern.compile("s|secs?|seconds?"), SECOND),
            Map.entry(Pattern.compile("m|mins?|minutes?"), 60 * SECOND),
            Map.entry(Pattern.compile("h|hrs?|hours?"), 3600 * SECOND),
            Map.entry(Pattern.compile("d|days?"), 86_400 * SECOND));

    /** 01:30 may mean hours or minutes, so a clock with only two parts must have a fraction of a second. */
    private static final Pattern CLOCK = Pattern.compile(
            "(?:(?:(?<days>\\d+)(?: days?,? |\\.))?(?<hours>\\d+):|(?=.*[.,]))(?<minutes>[0-5]?\\d):(?<seconds>[0-5]\\d(?:[.,]\\d+)?)");

    private static final Pattern PART = Pattern.compile("(\\d+(?:\\.\\d+)?) ?(\\p{L}++) ?");
    private static final Pattern PARTS = Pattern.compile("(?:" + PART + "){2,}");

    private Durations() {}

    public static double ofUnit(String unit) {
        for (Map.Entry<Pattern, Double> known : NANOS_BY_UNIT.entrySet()) {
            if (known.getKey().matcher(unit).matches()) {
                return known.getValue();
            }
        }
        return Double.NaN;
    }

    /** Parses a duration that is more than one number with a unit, such as 1m30s, 00:00:01.2 or PT1.2S. */
    public static double ofCompound(String cell) {
        if (cell.isEmpty() || cell.length() > MAX_LENGTH) {
            return Double.NaN;
        }
        if (cell.charAt(0) == 'P') {
            try {
                Duration iso = Duration.parse(cell);
                return (double) iso.getSeconds() * SECOND + iso.getNano();
            } catch (DateTimeParseException notIso) {
                return Double.NaN;
            }
        }
        Matcher clock = CLOCK.matcher(cell);
        if (clock.matches()) {
            double whole = 86_400 * part(clock, "days") + 3600 * part(clock, "hours") + 60 * part(clock, "minutes");
            return Math.rint(SECOND * (whole + part(clock, "seconds")));
        }
        return !PARTS.matcher(cell).matches()
                ? Double.NaN
                : Math.rint(PART.matcher(cell)
                        .results()
                        .mapToDouble(part -> Double.parseDouble(part.group(1)) * ofUnit(part.group(2)))
                        .sum());
    }

    public static boolean isCompound(String cell) {
        return !Double.isNaN(ofCompound(cell));
    }

    private static double part(Matcher clock, String name) {
        return Double.parseDouble(requireNonNullElse(clock.group(name), "0").replace(',', '.'));
    }
}
