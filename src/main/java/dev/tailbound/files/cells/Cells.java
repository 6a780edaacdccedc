package dev.tailbound.files.cells;

import java.text.Normalizer;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** Helpers for the text of a cell. */
public final class Cells {
    /** Matches the start of a formula. Leading apostrophes match too, so that escaping can always be undone. */
    private static final Pattern FORMULA = Pattern.compile("['\\p{Z}]*[-=+@＝＋－＠]");

    /** How databases, R, pandas and spreadsheets write that there is no value. */
    private static final Set<String> MISSING = Set.of(
            "",
            "null",
            "(null)",
            "[null]",
            "\\n",
            "na",
            "n/a",
            "#n/a",
            "<na>",
            "nan",
            "none",
            "nil",
            "undefined",
            "-",
            "–",
            "—");

    /** Stands for a workbook's formula that was saved without its result. */
    public static final String UNSAVED_FORMULA = "=(no saved value)";

    private Cells() {}

    public static boolean isDurationOrFormula(String cell) {
        return cell.equals(UNSAVED_FORMULA) || Durations.isCompound(cell);
    }

    /** The cell must be trimmed. */
    public static boolean isMissing(String cell) {
        return cell.length() < 10
                && (cell.isEmpty() || !Character.isDigit(cell.charAt(0)))
                && MISSING.contains(cell.toLowerCase(Locale.ROOT));
    }

    public static boolean hasNumber(String cell) {
        return Quantity.parse(cell) != null || isDurationOrFormula(cell);
    }

    public static boolean isSameName(String cell, String name) {
        return canonical(cell).equalsIgnoreCase(canonical(name));
    }

    /** Puts an apostrophe before text that a spreadsheet would take for a formula. */
    public static String escapeFormula(String text) {
        return FORMULA.matcher(text).lookingAt() ? "'" + text : text;
    }

    public static String unescapeFormula(String cell) {
        return cell.startsWith("'") && FORMULA.matcher(cell).lookingAt() ? cell.substring(1) : cell;
    }

    /** Returns the same string for texts that differ only in stray spaces, or in how their accents are composed. */
    public static String canonical(String cell) {
        return Normalizer.normalize(trimmed(cell), Normalizer.Form.NFC);
    }

    /** Unlike {@link String#strip}, this also removes no-break and zero-width spaces. */
    public static String trimmed(String cell) {
        int start = 0;
        int end = cell.length();
        while (start < end && isSpace(cell.charAt(start))) {
            start++;
        }
        while (start < end && isSpace(cell.charAt(end - 1))) {
            end--;
        }
        return cell.substring(start, end);
    }

    private static boolean isSpace(char character) {
        if (character > ' ' && character < 128) {
            return false;
        }
        return Character.isWhitespace(character)
                || Character.isSpaceChar(character)
                || character == '\u200B'
                || character == '\uFEFF';
    }
}
