package dev.tailbound.files;

import java.util.Locale;
import java.util.regex.Pattern;

/** What a column's name suggests, however its words are joined. */
record ColumnName(String words) {
    private static final Pattern JOINT = Pattern.compile("(?<=\\p{Ll})(?=\\p{Lu})|[^\\p{L}\\p{N}]+");
    private static final String ANY = "(.* )?";
    private static final String START = "\\b(start|started|begin|began|created|sent)\\b";
    private static final String END = "\\b(end|ended|finish|finished|stop|stopped|completed|received)\\b";

    static ColumnName of(String name) {
        return new ColumnName(String.join(" ", JOINT.split(name.length() > 200 ? "" : name))
                .toLowerCase(Locale.ROOT)
                .strip());
    }

    boolean suggestsArm() {
        return words.matches(ANY
                + "(arm|provider|model|deployment|upstream|cluster|backend|route|processor|gateway|vendor|label)( id| name| addr| host)?|"
                + ANY + "name");
    }

    boolean suggestsDuration() {
        return words.matches(".*(latency|duration|elapsed|ttft|took).*|" + ANY + "(time|ms|s|seconds)");
    }

    boolean suggestsLoss() {
        return suggestsDuration() || words.matches(ANY + "(loss|cost|spend|fee|value)");
    }

    /** Whether a value in it, or true, means that the call failed. */
    boolean suggestsFault() {
        return words.matches(
                ANY
                        + "(err|errors?|errored|exception|fail|failed|failure|fault|declined?|timed out|timedout|response flags)( code| message| msg| str| type| class| reason| name| kind)?");
    }

    /** Whether true means that the call worked. */
    boolean suggestsSuccess() {
        return words.matches(
                ANY + "(ok|success|successful|succeeded|passed|paid|approved|authori[sz]ed|expected response)");
    }

    boolean suggestsOutcome() {
        return suggestsFault()
                || suggestsSuccess()
                || words.matches(
                        ANY
                                + "(status|statuscode|outcome|result|(status|response|http|exit|return|result|grpc) code)|code|rc");
    }

    boolean suggestsKind() {
        return words.matches(ANY + "(kind|metric|measurement|event|operation)( name)?|(" + ANY
                + "(event|record|row|log|call|metric|span|entry|request|transaction|operation) )?type|span name");
    }

    boolean suggestsCurrency() {
        return words.matches(ANY + "(currency|ccy)( code)?");
    }

    boolean suggestsUnit() {
        return words.matches(ANY + "(unit|uom)");
    }

    boolean startsWhatEndsIn(ColumnName other) {
        String stem = words.replaceFirst(START, "|");
        return !stem.equals(words) && stem.equals(other.words.replaceFirst(END, "|"));
    }
}
