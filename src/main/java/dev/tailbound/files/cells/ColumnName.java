package dev.tailbound.files.cells;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A column's name as lower-case words, whether it was written in camelCase, snake_case or with spaces. */
public record ColumnName(String words) {
    private static final Pattern WORD_BOUNDARY =
            Pattern.compile("(?<=\\p{Ll})(?=\\p{Lu})|(?<=\\p{Lu})(?=\\p{Lu}\\p{Ll})|[^\\p{L}\\p{N}]+");
    private static final String ANY_WORDS = "(.* )?";
    private static final String START = "\\b(started|start|begin|began|created|sent|request)";
    private static final String END = "\\b(ended|end|finished|finish|stopped|stop|completed|received|response)";

    private static final Pattern UNIT_AT_THE_END = Pattern.compile(
            "(?:.*(?<!\\bper) )?([nuµμm]?s(?:ecs?)?|(?:nano|micro|milli)s|(?:nano|micro|milli)?seconds?)");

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

    /** Whether each row may stand for so many calls. */
    public boolean suggestsCount() {
        return words.matches(
                "((n|num|number|total)( of)? )?(calls|requests|samples|occurrences|observations)|((call|request|req|sample|row) )?(count|cnt)|n|freq|frequency");
    }

    /** Whether the column holds a figure of many calls. */
    public boolean suggestsStatistic() {
        return words.matches(
                ANY_WORDS + "(average|avg|mean|median|percentile|p ?(50|75|9\\d+)|(50|75|9\\d)(th)?)( .*)?");
    }

    /** The unit of time in which the name ends, as in latency_seconds or "Time (ms)"; or "" for a rate or any other name. */
    public static String unitIn(String name) {
        Matcher unit = UNIT_AT_THE_END.matcher(of(name).words);
        return unit.matches() && !name.matches(".*/ ?\\p{L}+\\W*") ? unit.group(1) : "";
    }

    public boolean isStartOf(ColumnName other) {
        String stem = words.replaceFirst(START, "|");
        return !stem.equals(words) && stem.equals(other.words.replaceFirst(END, "|"));
    }
}
