package dev.tailbound.files.cells;

import static java.util.Objects.requireNonNull;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A test of a cell, such as {@code status>=500}. Case is ignored, and all spellings of a missing value are equal. */
public final class Condition {
    public static final String FORMS =
            "must be COLUMN=VALUE or COLUMN!=VALUE, or COLUMN>=VALUE or COLUMN<VALUE with a number or a time";

    private static final Pattern FORM = Pattern.compile("([^=<>]+?)(!=|>=|<|=(?!=))(.*)", Pattern.DOTALL);

    private final String column;
    private final String operator;
    private final String value;
    private final boolean comparesTimes;

    /** The value as a number or in seconds, or NaN if the value is text. */
    private final double numericValue;

    private Condition(String column, String operator, String value) {
        this.column = column;
        this.operator = operator;
        this.value = value;
        this.comparesTimes = ParsedTime.isDate(value);
        this.numericValue = numericValueOf(value);
    }

    /** Returns null if the text is not a condition. */
    public static @Nullable Condition parse(String text) {
        Matcher parts = FORM.matcher(text);
        Condition condition = parts.matches()
                ? new Condition(Cells.trimmed(parts.group(1)), parts.group(2), Cells.trimmed(parts.group(3)))
                : null;
        return condition == null || condition.cannotCompare(condition.value) ? null : condition;
    }

    public String column() {
        return column;
    }

    /** The cell must be trimmed. */
    public boolean holdsFor(String cell) {
        return switch (operator) {
            case "=" -> equalsValue(cell);
            case "!=" -> !equalsValue(cell);
            case "<" -> numericValueOf(cell) < numericValue;
            default -> numericValueOf(cell) >= numericValue;
        };
    }

    /** Whether the operator needs a number or a time, and the cell does not hold one. */
    public boolean cannotCompare(String cell) {
        return (operator.equals("<") || operator.equals(">=")) && Double.isNaN(numericValueOf(cell));
    }

    @Override
    public String toString() {
        return column + operator + value;
    }

    private boolean equalsValue(String cell) {
        return cell.equalsIgnoreCase(value)
                || (Cells.isMissing(value)
                        ? Cells.isMissing(cell)
                        // Long numbers are ids, and are compared as text because a double would round them.
                        : Math.abs(numericValue) < 1e15
                                ? numericValueOf(cell) == numericValue
                                : Cells.isSameName(cell, value));
    }

    private double numericValueOf(String cell) {
        if (comparesTimes) {
            ParsedTime time = ParsedTime.parse(cell);
            return time == null ? Double.NaN : time.unambiguousSeconds();
        }
        ParsedNumber number = ParsedNumber.parse(cell);
        return number == null
                ? Double.NaN
                : requireNonNull(number.withPoint() != null ? number.withPoint() : number.withComma());
    }
}
