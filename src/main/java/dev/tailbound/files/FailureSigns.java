package dev.tailbound.files;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Guesses, from a column's name and values, the conditions that mark its failed calls. */
final class FailureSigns {
    private static final Pattern BAD = Pattern.compile(
            "(?i)(.*[_ .-])?(fail(ed|ure)?|err(or(ed)?)?|exception|time[d_ -]*out|declined|refused|rejected|denied|aborted|unavailable|exceeded|exhausted|throttled|limited|ko)([_ :-].*)?");
    private static final Pattern GOOD = Pattern.compile(
            "(?i)(.*[_.])?(ok|success(ful)?|succeeded|paid|approved|authori[sz]ed|completed?|pass(ed)?|done|unset)|0");
    private static final Pattern TRUE = Pattern.compile("(?i)true|t|yes|y|1(\\.0+)?");
    private static final Pattern FALSE = Pattern.compile("(?i)false|f|no|n|0(\\.0+)?");
    private static final Pattern HTTP_SUCCESS = Pattern.compile("[23]\\d\\d(\\.0)?");
    private static final Pattern HTTP_FAULT = Pattern.compile("[45]\\d\\d(\\.0)?");

    private FailureSigns() {}

    /**
     * Each is an operator and a value, to follow the column's name. None if nothing looks like a failure.
     *
     * @param isJudged whether the caller has given a condition for the column, so that only plain signs are worth telling
     */
    static List<String> in(ColumnName name, CellCounts cells, boolean isJudged) {
        List<String> all = cells.commonFirst();
        List<String> values = all.stream().filter(value -> !value.isEmpty()).toList();
        boolean isNamedSo = name.suggestsOutcome();
        if (name.suggestsFault()
                && all.contains("")
                && (cells.hasMore() || matching(values, FALSE).isEmpty())) {
            return List.of("!=");
        }
        if ((isNamedSo || name.words().matches("http|response"))
                && !matching(values, HTTP_SUCCESS).isEmpty()) {
            return ofHttpCodes(values);
        }
        if (isNamedSo && matching(values, TRUE).size() + matching(values, FALSE).size() == values.size()) {
            // Under a neutral name, the rarer answer is the failure.
            return equalTo(
                    name.suggestsFault()
                            ? matching(values, TRUE)
                            : name.suggestsSuccess() || values.stream().anyMatch(value -> value.matches("(?i)t.*|f.*"))
                                    ? matching(values, FALSE)
                                    : values.stream().skip(1).toList());
        }
        List<String> bad = matching(values, BAD);
        List<String> good = matching(values, GOOD);
        if (!bad.isEmpty() && (isNamedSo || (!good.isEmpty() && !cells.hasMore()))) {
            return bad.size() > 3 && good.size() == 1 ? List.of("!=" + good.get(0)) : equalTo(bad);
        }
        boolean hasTwoSides =
                isNamedSo && !isJudged && good.size() < all.size() && (!good.isEmpty() || !cells.hasMore());
        return hasTwoSides ? List.of("!=" + (good.isEmpty() ? all : good).get(0)) : List.of();
    }

    /** Tools write 0, or words, where no response came. */
    private static List<String> ofHttpCodes(List<String> values) {
        Optional<String> from = matching(values, HTTP_FAULT).stream()
                .sorted()
                .findFirst()
                .map(lowest -> ">=" + lowest.charAt(0) + "00");
        return Stream.concat(
                        from.stream(),
                        equalTo(values.stream()
                                        .filter(value -> value.matches("0+|-\\d+|\\D.*")
                                                && (value.startsWith("0")
                                                        || !GOOD.matcher(value).matches()))
                                        .toList())
                                .stream())
                .toList();
    }

    private static List<String> matching(List<String> values, Pattern pattern) {
        return values.stream().filter(pattern.asMatchPredicate()).toList();
    }

    private static List<String> equalTo(List<String> values) {
        return values.stream().limit(5).map(value -> "=" + value).toList();
    }
}
