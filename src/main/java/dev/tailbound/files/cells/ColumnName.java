package dev.tailbound.files.cells;

import java.util.Locale;
import java.util.regex.Pattern;

/** A column's name as lower-case words, whether it was written in camelCase, snake_case or with spaces. */
public record ColumnName(String words) {
    private static final Pattern WORD_BOUNDARY =
            Pattern.compile("(?<=\\p{Ll})(?=\\p{Lu})|(?<=\\p{Lu})(?=\\p{Lu}\\p{Ll})|[^\\p{L}\\p{N}]+");
    private static final String ANY_WORDS = "(.* )?";
    private static final String START = "\\b(started|start|begin|began|created|sent|request)";
    private static final String END = "\\b(ended|end|finished|finish|stopped|stop|completed|received|response)";

    public static ColumnName of(String name) {
        return new ColumnName(String.join(" ", WORD_BOUNDARY.split(name.length() > 200 ? "" : name))
                .toLowerCase(Locale.ROOT)
                .strip());
    }

    public boolean suggestsArm() {
        return words.matches(ANY_WORDS
                + "(arm|provider|model|deployment|upstream|cluster|backend|route|processor|gateway|vendor|label)( id| name| addr| host)?|"
                + ANY_WORDS + "name");
    }

    public boolean suggestsDuration() {
        return isClearlyDuration() || words.matches(ANY_WORDS + "(time|ms|s|seconds)");
    }

    public boolean suggestsLoss() {
        return suggestsDuration() || words.matches(ANY_WORDS + "(loss|cost|spend|fee|value)");
    }

    /** Whether any value in the column, or the value true, means that the call failed. */
    public boolean suggestsError() {
        return words.matches(
                ANY_WORDS
                        + "(err|errors?|errored|errno|errmsg|exception|fail|failed|failure|fault|declined?|time[d ]*out|response flags)( code| message| msg| str| type| class| reason| name| kind| count| text| description| details?)?");
    }

    /** Whether the value true in the column means that the call worked. */
    public boolean suggestsSuccess() {
        return words.matches(
                ANY_WORDS + "(ok|success|successful|succeeded|passed|paid|approved|authori[sz]ed|expected response)");
    }

    public boolean suggestsOutcome() {
        return suggestsError()
                || suggestsSuccess()
                || words.matches(
                        ANY_WORDS
                                + "((http)?status( text| message)?|outcome|result|(status|resp|response|http|exit|return|result|grpc) ?code)|code|rc");
    }

    public boolean isClearlyOutcome() {
        return !words.contains("cache") && words.matches(ANY_WORDS + "(status|outcome|(status|response|exit) ?code)");
    }

    public boolean mayHoldStatusCodes() {
        return suggestsOutcome() || words.matches("http|response");
    }

    /** Unlike "time", a word such as "latency" cannot mean a time of day. */
    public boolean isClearlyDuration() {
        return words.matches(".*(latency|duration|elapsed|ttft|took).*");
    }

    public boolean suggestsKind() {
        return words.matches(ANY_WORDS + "(kind|metric|measurement|event|operation)( name)?|(" + ANY_WORDS
                + "(event|record|row|log|call|metric|span|entry|request|transaction|operation) )?type|span name");
    }

    public boolean suggestsCurrency() {
        return words.matches(ANY_WORDS + "(currency|ccy)( code)?");
    }

    public boolean suggestsUnit() {
        return words.matches(ANY_WORDS + "(units?|uom)");
    }

    public boolean isStartOf(ColumnName other) {
        String stem = words.replaceFirst(START, "|");
        return !stem.equals(words) && stem.equals(other.words.replaceFirst(END, "|"));
    }
}
