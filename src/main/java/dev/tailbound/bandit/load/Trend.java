package dev.tailbound.bandit.load;

import com.fasterxml.jackson.annotation.JsonFormat;
import java.util.ArrayList;
import java.util.List;

/**
 * How the score follows some cause, among calls that were decided at about the same time. An arm that turns slow by
 * itself gathers calls in flight too, but among such neighbours the two have nothing to do with each other. Calls are
 * not grouped by the time of their reports, because among calls that end together the slower one always started earlier.
 */
final class Trend {
    /** A stretch is at least a quarter of the usual delay, so these reach back three delays, which is far enough for most late reports. */
    private static final int MOST_STRETCHES = 12;
    /** The trend spans about 4,000 calls: enough for a weak effect to show, and still able to follow a change of capacity. */
    private static final double KEPT_PER_CALL = 1 - 1.0 / 4096;

    /** Oldest first. */
    private List<Stretch> stretches = new ArrayList<>();

    /** Fading sums over the calls, of their distances from the means of their stretch. */
    private double products;

    private double squaredProducts;

    /** The calls of the rounds from {@code first} until before {@code end}. */
    @JsonFormat(shape = JsonFormat.Shape.ARRAY)
    record Stretch(long first, long end, int calls, double meanCause, double meanScore) {}

    /** {@code rounds} is the length of a stretch that starts now. */
    void add(long decidedIn, long rounds, double cause, double score) {
        int place = placeOf(decidedIn, rounds);
        if (place < 0) {
            return;
        }
        Stretch old = stretches.get(place);
        int calls = old.calls() + 1;
        double causeAbove = cause - old.meanCause();
        double scoreAbove = score - old.meanScore();
        double meanCause = old.meanCause() + causeAbove / calls;
        double meanScore = old.meanScore() + scoreAbove / calls;
        stretches.set(place, new Stretch(old.first(), old.end(), calls, meanCause, meanScore));
        double product = causeAbove * scoreAbove * old.calls() / calls;
        products = products * KEPT_PER_CALL + product;
        squaredProducts = squaredProducts * KEPT_PER_CALL * KEPT_PER_CALL + product * product;
    }

    /** In standard errors. One huge value can add no more than one. */
    double strength() {
        return squaredProducts > 0 ? products / Math.sqrt(squaredProducts) : 0;
    }

    /** The index of the stretch for that round, or -1 for a call that is too old. */
    private int placeOf(long round, long rounds) {
        long end = stretches.isEmpty() ? 0 : stretches.get(stretches.size() - 1).end();
        if (round >= end) {
            stretches.add(new Stretch(
                    Math.max(end, round - rounds / 2), Math.max(end, round - rounds / 2) + rounds, 0, 0, 0));
        }
        if (stretches.size() > MOST_STRETCHES) {
            stretches.remove(0);
        }
        int place = stretches.size() - 1;
        while (place >= 0 && round < stretches.get(place).first()) {
            place--;
        }
        return place;
    }
}
