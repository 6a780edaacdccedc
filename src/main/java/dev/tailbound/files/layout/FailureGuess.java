package dev.tailbound.files.layout;

import dev.tailbound.files.cells.ColumnName;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Guesses, from a column's name and the words in its values, which conditions mark failed calls. */
final class FailureGuess {
    private static final Pattern BAD = Pattern.compile(
            "(?!no )(.* )?(fail(ed|ure)?|err(or(ed)?)?|exception|time[d ]*out|declined|refused|rejected|denied|aborted|cancell?ed|crashed|dropped|blocked|unavailable|exceeded|exhausted|throttled|limited|bad gateway|[45]\\d\\d \\D.*)( .*)?|ko|down|internal|fatal");

    /** These mean a failure under any column's name. */
    private static final Pattern SURELY_BAD =
            Pattern.compile("fail(ed|ure)?|err(or)?|exception|time[d ]*out|fatal|critical");

    private static final Pattern GOOD = Pattern.compile(
            "(?!not )(.* )?(ok|success(ful)?|succeeded|paid|approved|accepted|authori[sz]ed|completed?|pass(ed)?|done|unset)|[23]\\d\\d \\D.*|no errors?|up|info|stop|0( 0+)?");
    private static final Pattern NEITHER =
            Pattern.compile("(.* )?(refunded|pending|processing|running|queued|skipped|cached|length)");
    private static final Pattern TRUE = Pattern.compile("true|t|yes|y|1( 0+)?");
    private static final Pattern FALSE = Pattern.compile("false|f|no|n|0( 0+)?");
    private static final Pattern HTTP_SUCCESS = Pattern.compile("[23]\\d\\d( 0)?");
    private static final Pattern HTTP_ERROR = Pattern.compile("[45]\\d\\d( 0)?");
    private static final Pattern NONZERO_CODE = Pattern.compile("[1-9]\\d*( 0)?");
    private static final int MOST_CONDITIONS = 8;

    private final ColumnName name;
    private final CellCounts cells;
    private final List<String> values;
    private final boolean hasBlanks;

    FailureGuess(ColumnName name, CellCounts cells) {
        this.name = name;
        this.cells = cells;
        this.values = cells.nonEmptyValues();
        this.hasBlanks = values.size() < cells.commonestFirst().size();
    }

    /** Returns conditions without the column's name, such as "=error", or none if nothing looks like a failure. */
    List<String> conditions() {
        List<String> harmless = matching(GOOD, FALSE);
        if (name.suggestsError() && (hasBlanks || !harmless.isEmpty())) {
            return allBut(harmless);
        }
        if (name.mayHoldStatusCodes() && !matching(HTTP_SUCCESS).isEmpty()) {
            return ofHttpCodes();
        }
        if (name.suggestsOutcome() && matching(TRUE, FALSE).equals(values)) {
            // Under a neutral name, the rarer of 0 and 1 is the failure.
            boolean isTrueGood =
                    name.suggestsSuccess() || values.stream().anyMatch(value -> !Character.isDigit(value.charAt(0)));
            return !isTrueGood
                    ? equalTo(values.stream().skip(1).toList())
                    : matching(FALSE).isEmpty() ? List.of("=") : equalTo(matching(FALSE));
        }
        boolean hasGood = !matching(GOOD).isEmpty();
        if (name.suggestsOutcome() && hasGood) {
            return cells.isIncomplete()
                    ? List.of("!=" + matching(GOOD).get(0))
                    : equalTo(without(matching(GOOD, NEITHER)));
        }
        if (name.suggestsOutcome() || (hasGood && !cells.isIncomplete())) {
            return equalTo(matching(BAD));
        }
        return cells.isIncomplete() ? List.of() : equalTo(matching(SURELY_BAD));
    }

    /** Whether the column is named like an outcome, but its values do not show which calls failed. */
    boolean isUnclear() {
        return name.isClearlyOutcome()
                && values.size() > 1
                && matching(GOOD, HTTP_SUCCESS).isEmpty();
    }

    private List<String> allBut(List<String> harmless) {
        return harmless.size() + (hasBlanks ? 1 : 0) == 1
                ? List.of("!=" + String.join("", harmless))
                : equalTo(without(harmless));
    }

    /** When no response came, tools write 0, a word or nothing in place of the status code. */
    private List<String> ofHttpCodes() {
        Stream<String> from =
                matching(HTTP_ERROR).stream().sorted().limit(1).map(lowest -> ">=" + lowest.charAt(0) + "00");
        List<String> others = without(matching(NONZERO_CODE)).stream()
                .filter(value -> value.matches("0[.0]*") || !matching(GOOD).contains(value))
                .toList();
        return Stream.of(from, equalTo(others).stream(), Stream.of("=").filter(blank -> hasBlanks))
                .flatMap(part -> part)
                .toList();
    }

    private List<String> matching(Pattern... patterns) {
        return values.stream()
                .filter(value -> Stream.of(patterns)
                        .anyMatch(pattern ->
                                pattern.matcher(ColumnName.of(value).words()).matches()))
                .toList();
    }

    private List<String> without(List<String> some) {
        return values.stream().filter(value -> !some.contains(value)).toList();
    }

    private static List<String> equalTo(List<String> some) {
        return some.stream().limit(MOST_CONDITIONS).map(value -> "=" + value).toList();
    }
}
