package dev.tailbound.files.cells;

import java.util.Locale;
import java.util.regex.Pattern;

/** What a column's name suggests, however its words are joined. */
public record ColumnName(String words) {
    private static final Pattern JOINT =
            Pattern.compile("(?<=\\p{Ll})(?=\\p{Lu})|(?<=\\p{Lu})(?=\\p{Lu}\\p{Ll})|[^\\p{L}\\p{N}]+");
    private static final String ANY = "(.* )?";
    private static final String START = "\\b(started|start|begin|began|created|sent|request)";
    private static final String END = "\\b(ended|end|finished|finish|stopped|stop|completed|received|response)";

    public static ColumnName of(String name) {
        return new ColumnName(String.join(" ", JOINT.split(name.length() > 200 ? "" : name))
                .toLowerCase(Locale.ROOT)
                .strip());
    }

    public boolean suggestsArm() {
        return words.matches(ANY
                + "(arm|provider|model|deployment|upstream|cluster|backend|route|processor|gateway|vendor|label)( id| name| addr| host)?|"
                + ANY + "name");
    }

    public boolean suggestsDuration() {
        return namesALength() || words.matches(ANY + "(time|ms|s|seconds)");
    }

    public boolean suggestsLoss() {
        return suggestsDuration() || words.matches(ANY + "(loss|cost|spend|fee|value)");
    }

    /** Whether a value in it, or true, means that the call failed. */
    public boolean suggestsFault() {
        return words.matches(
                ANY
                        + "(err|errors?|errored|errno|errmsg|exception|fail|failed|failure|fault|declined?|time[d ]*out|response flags)( code| message| msg| str| type| class| reason| name| kind| count| text| description| details?)?");
    }

    /** Whether true means that the call worked. */
    public boolean suggestsSuccess() {
        return words.matches(
                ANY + "(ok|success|successful|succeeded|passed|paid|approved|authori[sz]ed|expected response)");
    }

    public boolean suggestsOutcome() {
        return suggestsFault()
                || suggestsSuccess()
                || words.matches(
                        ANY
                                + "((http)?status( text| message)?|outcome|result|(status|resp|response|http|exit|return|result|grpc) ?code)|code|rc");
    }

    public boolean surelyHoldsOutcomes() {
        return !words.contains("cache") && words.matches(ANY + "(status|outcome|(status|response|exit) ?code)");
    }

    public boolean mayHoldStatusCodes() {
        return suggestsOutcome() || words.matches("http|response");
    }

    /** Unlike "time", these words cannot mean a time of day. */
    public boolean namesALength() {
        return words.matches(".*(latency|duration|elapsed|ttft|took).*");
    }

    public boolean suggestsKind() {
        return words.matches(ANY + "(kind|metric|measurement|event|operation)( name)?|(" + ANY
                + "(event|record|row|log|call|metric|span|entry|request|transaction|operation) )?type|span name");
    }

    public boolean suggestsCurrency() {
        return words.matches(ANY + "(currency|ccy)( code)?");
    }

    public boolean suggestsUnit() {
        return words.matches(ANY + "(units?|uom)");
    }

    public boolean startsWhatEndsIn(ColumnName other) {
        String stem = words.replaceFirst(START, "|");
        return !stem.equals(words) && stem.equals(other.words.replaceFirst(END, "|"));
    }
}
