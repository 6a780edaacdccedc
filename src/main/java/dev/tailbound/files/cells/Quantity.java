package dev.tailbound.files.cells;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A number with the unit or currency that it is written with, if any. */
public record Quantity(ParsedNumber number, String digits, String unit) {
    private static final String SPACE = "[\\s\\p{Z}]?";
    private static final Pattern FORM = Pattern.compile("([-+−]?)((?:[A-Z]{0,2}\\p{Sc}|[A-Z]{3}(?=[\\s\\p{Z}]))?)"
            + SPACE + "(.*?[\\d.])" + SPACE + "([\\p{L}\\p{Sc}%][\\p{L}/.]{0,15}+|)");
    private static final Pattern COMMON_UNIT =
            Pattern.compile("|[nuµμm]?s|m?secs?|millis|seconds?|min(ute)?s?|h|%|[KMG]i?B|.*\\p{Sc}.*|[A-Z]{3}");
    private static final int MAX_LENGTH = 420;

    /** Returns null if the cell is not a number. The cell must be trimmed. */
    public static @Nullable Quantity parse(String cell) {
        ParsedNumber bare = ParsedNumber.parse(cell);
        if (bare != null) {
            return new Quantity(bare, cell, "");
        }
        Matcher parts = FORM.matcher(cell.length() > MAX_LENGTH ? "" : cell);
        if (!parts.matches()) {
            return null;
        }
        String digits = parts.group(1) + parts.group(3);
        ParsedNumber number = ParsedNumber.parse(digits);
        return number == null ? null : new Quantity(number, digits, parts.group(2) + parts.group(4));
    }

    /** Whether the cell is a number with no unit or a common unit. Names such as p95 and 7b are not. */
    public static boolean isOrdinary(String cell) {
        Quantity quantity = parse(cell);
        return quantity != null && COMMON_UNIT.matcher(quantity.unit).matches();
    }
}
