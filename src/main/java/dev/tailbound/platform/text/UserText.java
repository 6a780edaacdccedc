package dev.tailbound.platform.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collection;
import java.util.stream.Collectors;

public final class UserText {
    private static final int LONGEST_QUOTE = 140;

    private UserText() {}

    /** False for control characters, and for half a surrogate pair, which UTF-8 cannot store. */
    public static boolean isPrintable(String text) {
        for (int at = 0; at < text.length(); at += Character.charCount(text.codePointAt(at))) {
            if (!isPrintable(text.codePointAt(at))) {
                return false;
            }
        }
        return true;
    }

    /** The text in quotes, cut short and made safe for a message or a terminal. */
    public static String quoted(String text) {
        StringBuilder shown = new StringBuilder("\"");
        text.codePoints()
                .limit(LONGEST_QUOTE)
                .forEach(point -> shown.appendCodePoint(isPrintable(point) ? point : '?'));
        return shown.append(text.codePointCount(0, text.length()) > LONGEST_QUOTE ? "...\"" : "\"")
                .toString();
    }

    public static String printable(String text) {
        String quoted = quoted(text);
        return quoted.substring(1, quoted.length() - 1);
    }

    /** The first few in quotes, and how many more there are. */
    public static String quotedList(Collection<String> texts, int most) {
        return texts.stream().limit(most).map(UserText::quoted).collect(Collectors.joining(", "))
                + (texts.size() > most ? " and " + (texts.size() - most) + " more" : "");
    }

    /** A number as a person would write it: 1000 rather than 1000.0, and 1e100 rather than 1.0E100. */
    public static String number(double value) {
        return Double.toString(value).replaceFirst("\\.0(E|$)", "$1").replace('E', 'e');
    }

    /** An estimate, to six digits. */
    public static String rounded(double value) {
        return rounded(value, 6);
    }

    public static String rounded(double value, int digits) {
        return number(BigDecimal.valueOf(value).round(new MathContext(digits)).doubleValue());
    }

    private static boolean isPrintable(int point) {
        return !Character.isISOControl(point) && Character.getType(point) != Character.SURROGATE;
    }
}
