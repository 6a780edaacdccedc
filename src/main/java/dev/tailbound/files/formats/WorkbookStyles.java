package dev.tailbound.files.formats;

import java.time.Duration;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import javax.xml.stream.XMLStreamException;
import org.jspecify.annotations.Nullable;

/** A workbook stores dates and durations as numbers of days. Only a cell's style tells them from other numbers. */
final class WorkbookStyles {
    private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[(?![hms]+])[^]]*]|general|am/pm");
    private static final Pattern BUILT_IN_DATES = Pattern.compile("1[4-7]|22|2[7-9]|3[016]|5[0-8]");
    private static final Pattern BUILT_IN_CLOCKS = Pattern.compile("1[89]|2[01]|3[2-5]|4[57]");
    private static final String BUILT_IN_ELAPSED = "46";

    /** A larger number in a clock format is a date whose day is hidden, and not a duration. */
    private static final double MOST_DAYS_AS_CLOCK = 366;

    /** Spreadsheets end at the year 9999, just before this day. */
    private static final double LAST_DAY = 3e6;

    /** pandas writes a duration as days in the format "0", which no person would choose for so small a number. */
    private static final String BUILT_IN_WHOLE = "1";

    private static final double MOST_DAYS_SHOWN_AS_WHOLE = 0.001;

    private enum Display {
        NUMBER,
        WHOLE,
        DATE,
        CLOCK,
        ELAPSED
    }

    private final List<Display> byStyle = new ArrayList<>();

    void read(WorkbookPart styles) throws XMLStreamException {
        Map<String, Display> custom = new HashMap<>();
        while (styles.nextWithin(0) && !styles.is("cellXfs")) {
            if (styles.is("numFmt")) {
                custom.put(styles.attribute("numFmtId"), ofCode(styles.attribute("formatCode")));
            }
        }
        for (int cellStyles = styles.depth(); cellStyles > 0 && styles.nextWithin(cellStyles); ) {
            if (styles.is("xf")) {
                byStyle.add(custom.getOrDefault(styles.attribute("numFmtId"), ofBuiltIn(styles.attribute("numFmtId"))));
            }
        }
    }

    /** Returns the date or duration in ISO 8601, or null if the cell is a plain number. */
    @Nullable
    String asTime(String number, String style, LocalDateTime dayZero) {
        int index = style.isEmpty() ? 0 : Integer.parseInt(style);
        Display display = index < byStyle.size() ? byStyle.get(index) : Display.NUMBER;
        double days = display == Display.NUMBER ? Double.NaN : Double.parseDouble(number);
        if (display == Display.WHOLE ? !(days > 0 && days < MOST_DAYS_SHOWN_AS_WHOLE) : !(Math.abs(days) < LAST_DAY)) {
            return null;
        }
        if (display == Display.ELAPSED || days < (display == Display.CLOCK ? MOST_DAYS_AS_CLOCK : 1)) {
            return Duration.of(Math.round(days * 86_400e6), ChronoUnit.MICROS).toString();
        }
        return dayZero.plus(Duration.ofMillis(Math.round(days * 86_400e3))).toString();
    }

    private static Display ofCode(String code) {
        if (code.equals("0")) {
            return Display.WHOLE;
        }
        String letters = LITERALS.matcher(code.toLowerCase(Locale.ROOT)).replaceAll("");
        if (letters.contains("[")) {
            return Display.ELAPSED;
        }
        if (letters.matches("(?s).*[0#?].*") && !letters.contains("s.0") && !letters.contains("s,0")) {
            return Display.NUMBER;
        }
        return letters.matches("(?s).*[yd].*")
                ? Display.DATE
                : letters.matches("(?s).*[hs].*") ? Display.CLOCK : Display.NUMBER;
    }

    private static Display ofBuiltIn(String id) {
        if (id.equals(BUILT_IN_WHOLE)) {
            return Display.WHOLE;
        }
        return id.equals(BUILT_IN_ELAPSED)
                ? Display.ELAPSED
                : BUILT_IN_CLOCKS.matcher(id).matches()
                        ? Display.CLOCK
                        : BUILT_IN_DATES.matcher(id).matches() ? Display.DATE : Display.NUMBER;
    }
}
