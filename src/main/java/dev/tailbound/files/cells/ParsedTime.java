package dev.tailbound.files.cells;

import static java.util.Objects.requireNonNullElse;

import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A time in seconds, under both readings of a date like 01/02/2026. An impossible reading is NaN. Any plain number is
 * accepted too, because times are mostly needed only for their order.
 */
public record ParsedTime(Kind kind, double dayFirst, double monthFirst) {
    /** Times of different kinds cannot be compared. */
    public enum Kind {
        NUMBER,
        LOCAL,
        ZONED
    }

    public static final String NOT_A_TIME =
            "is not a time. Write it as 2026-01-30T14:05:00Z, or as seconds or milliseconds since 1970";

    private static final String CLOCK =
            "(?:(?:T|,? +(?:at )?|:)(?<hour>\\d{1,2})[:.](?<minute>\\d\\d)(?:[:.](?<second>\\d\\d(?:[.,]\\d{1,12})?))?[\\s\\u202f]?(?<half>[ap]\\.?m\\.?)? ?(?<zone>z|utc|gmt|(?:utc|gmt)?(?<offset>[-+]\\d\\d(?::?\\d\\d)?))?(?: utc|\\[.*])?)?";
    private static final Pattern DATE_AND_TIME = Pattern.compile(
            "(?:[a-z]{3,9},? (?=\\d{1,2} [a-z]|[a-z]))?(?<a>\\d{1,4}|[a-z]{3,9})(?<mark>[-/. ])\\.? ?(?<b>\\d{1,2}|[a-z]{3,9})[-/., ] ?(?<c>\\d{1,4})"
                    + CLOCK,
            Pattern.CASE_INSENSITIVE);
    private static final Pattern COMPACT =
            Pattern.compile("(\\d{4})(\\d\\d)(\\d\\d)[T_ -](\\d\\d):?(\\d\\d):?(\\d\\d)(.*)");
    private static final Pattern NUMBER = Pattern.compile("-?\\d{1,20}([.,]\\d{0,20})?([eE][-+]?\\d{1,2})?");

    /** Seconds since 1970 stay below this limit until the year 5138, and milliseconds passed it in 1973. */
    private static final double MOST_SECONDS = 1e11;

    /** Returns null if the cell is not a time. The cell must be trimmed. */
    public static @Nullable ParsedTime parse(String cell) {
        if (NUMBER.matcher(cell).matches()) {
            double seconds = Double.parseDouble(cell.replace(',', '.'));
            while (seconds >= MOST_SECONDS) {
                seconds /= 1000;
            }
            return new ParsedTime(Kind.NUMBER, seconds, seconds);
        }
        // A workbook's time of day arrives as an ISO 8601 duration.
        if (cell.startsWith("PT") && Durations.isCompound(cell)) {
            double seconds = Durations.ofCompound(cell) / Durations.SECOND;
            return new ParsedTime(Kind.NUMBER, seconds, seconds);
        }
        Matcher compact = COMPACT.matcher(cell);
        Matcher parts = DATE_AND_TIME.matcher(
                cell.length() > 80 ? "" : compact.matches() ? compact.replaceFirst("$1-$2-$3T$4:$5:$6$7") : cell);
        if (!parts.matches()) {
            return null;
        }
        String a = parts.group("a");
        String b = parts.group("b");
        String c = parts.group("c");
        boolean isYearFirst = a.length() == 4 && Character.isDigit(a.charAt(0));
        double dayFirst = isYearFirst ? seconds(a, b, c, parts) : seconds(c, b, a, parts);
        // A date with points, such as 01.02.2026, never has its month first.
        double monthFirst = isYearFirst || parts.group("mark").equals(".") ? dayFirst : seconds(c, a, b, parts);
        if (!Character.isDigit(a.charAt(0)) || !Character.isDigit(b.charAt(0))) {
            dayFirst = Double.isNaN(dayFirst) ? monthFirst : dayFirst;
            monthFirst = dayFirst;
        }
        return Double.isNaN(dayFirst) && Double.isNaN(monthFirst)
                ? null
                : new ParsedTime(parts.group("zone") == null ? Kind.LOCAL : Kind.ZONED, dayFirst, monthFirst);
    }

    /** Returns NaN if both readings are possible and they differ. */
    double unambiguousSeconds() {
        return Double.isNaN(dayFirst)
                ? monthFirst
                : Double.isNaN(monthFirst) || dayFirst == monthFirst ? dayFirst : Double.NaN;
    }

    public static boolean isDate(String cell) {
        ParsedTime time = parse(cell);
        return time != null && time.kind() != Kind.NUMBER;
    }

    private static double seconds(String year, String month, String day, Matcher clock) {
        try {
            int hour = Integer.parseInt(requireNonNullElse(clock.group("hour"), "0"));
            String amOrPm = clock.group("half");
            hour = amOrPm == null ? hour : hour % 12 + (amOrPm.regionMatches(true, 0, "p", 0, 1) ? 12 : 0);
            String offset = requireNonNullElse(clock.group("offset"), "");
            return LocalDateTime.of(
                                    Integer.parseInt(year) + (year.length() == 2 ? 2000 : 0),
                                    month(month),
                                    Integer.parseInt(day),
                                    hour,
                                    Integer.parseInt(requireNonNullElse(clock.group("minute"), "0")))
                            .toEpochSecond(offset.isEmpty() ? ZoneOffset.UTC : ZoneOffset.of(offset))
                    + Double.parseDouble(
                            requireNonNullElse(clock.group("second"), "0").replace(',', '.'));
        } catch (DateTimeException | NumberFormatException notADate) {
            return Double.NaN;
        }
    }

    private static int month(String written) {
        if (Character.isDigit(written.charAt(0))) {
            return Integer.parseInt(written);
        }
        return Stream.of(Month.values())
                .filter(month -> month.name().startsWith(written.toUpperCase(Locale.ROOT)))
                .mapToInt(Month::getValue)
                .findFirst()
                .orElse(0);
    }
}
