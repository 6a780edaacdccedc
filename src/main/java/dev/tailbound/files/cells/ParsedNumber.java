package dev.tailbound.files.cells;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.io.NumberInput;

/**
 * A cell's value with a decimal point and with a decimal comma. A value is null if the cell does not fit that mark.
 *
 * @param written the mark in the cell, if any; the point if the cell has both
 */
public record ParsedNumber(
        @Nullable Double withPoint,
        @Nullable Double withComma,
        @Nullable DecimalMark written) {
    private static final int MAX_LENGTH = 400;
    private static final String GROUPED_DIGITS = "[1-9]\\d{0,2}([%s '’\u00A0\u202F\u2009])\\d{3}(?:\\1\\d{3})*";
    private static final String FORM =
            "[-+]?(?:(?:\\d+|" + GROUPED_DIGITS + ")(?:[%s]\\d*)?|[%2$s]\\d+)(?:[eE][-+]?\\d+)?";
    private static final Pattern POINT_FORM = Pattern.compile(FORM.formatted(",", "."));
    private static final Pattern COMMA_FORM = Pattern.compile(FORM.formatted(".", ","));

    /** Returns null if the cell is not a number with either mark. */
    public static @Nullable ParsedNumber parse(String cell) {
        ParsedNumber plain = parsePlain(cell);
        if (plain != null) {
            return plain;
        }
        String text = Cells.trimmed(cell).replace('−', '-');
        if (text.length() > MAX_LENGTH) {
            return null;
        }
        Double withPoint = value(POINT_FORM, text, '.');
        Double withComma = value(COMMA_FORM, text, ',');
        DecimalMark comma = text.indexOf(',') >= 0 ? DecimalMark.COMMA : null;
        DecimalMark written = text.indexOf('.') >= 0 ? DecimalMark.POINT : comma;
        return withPoint == null && withComma == null ? null : new ParsedNumber(withPoint, withComma, written);
    }

    /** A fast path for plain digits with an optional point, which nearly every cell is. Returns null otherwise. */
    private static @Nullable ParsedNumber parsePlain(String cell) {
        int start = cell.startsWith("-") ? 1 : 0;
        int point = -1;
        for (int at = start; at < cell.length(); at++) {
            char next = cell.charAt(at);
            if (next == '.' && point < 0 && at > start) {
                point = at;
            } else if (next < '0' || next > '9') {
                return null;
            }
        }
        if (cell.length() == start || cell.length() > MAX_LENGTH) {
            return null;
        }
        Double value = NumberInput.parseDouble(cell, true);
        if (point < 0) {
            return new ParsedNumber(value, value, null);
        }
        boolean mayGroup = cell.length() - point == 4 && point - start <= 3 && cell.charAt(start) != '0';
        return new ParsedNumber(value, mayGroup ? Double.valueOf(Math.rint(1000 * value)) : null, DecimalMark.POINT);
    }

    private static @Nullable Double value(Pattern form, String text, char mark) {
        Matcher matcher = form.matcher(text);
        if (!matcher.matches()) {
            return null;
        }
        String separator = matcher.group(1);
        return Double.valueOf((separator == null ? text : text.replace(separator, "")).replace(mark, '.'));
    }

    public @Nullable Double valueWith(DecimalMark mark) {
        return mark == DecimalMark.POINT ? withPoint : withComma;
    }

    /** Returns null if both marks give a number, as they do for 12 and for 1.234. */
    public @Nullable DecimalMark onlyValidMark() {
        if (withPoint != null && withComma != null) {
            return null;
        }
        return withPoint != null ? DecimalMark.POINT : DecimalMark.COMMA;
    }
}
