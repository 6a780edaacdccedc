package dev.tailbound.bandit.load;

import com.fasterxml.jackson.annotation.JsonFormat;
import dev.tailbound.bandit.evidence.Moments;
import java.util.ArrayList;
import java.util.List;

/**
 * How the score follows the logarithm of the load, among calls that were decided at about the same time. An arm that turns slow by
 * itself gathers calls in flight too, but among such neighbours the two have nothing to do with each other.
 */
final class Trend {
    /** A stretch is at least a quarter of the usual delay, so these reach back three delays, which is far enough for most late reports. */
    private static final int MOST_STRETCHES = 12;
    /** The trend spans about 4,000 calls: enough for a weak effect to show, and still able to follow a change of capacity. */
    private static final double KEPT_PER_CALL = 1 - 1.0 / 4096;

    /** The standard errors by which the trend must fall short of the levels. Noisy calls rarely can, and then the levels decide alone. */
    private static final double CLEARLY_FLATTER = 2;

    /** Oldest first. */
    private List<Stretch> stretches = new ArrayList<>();

    /** Fading sums over the calls, of their distances from the means of their stretch. */
    private double products;

    private double squaredProducts;
    private double squaredCauses;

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
        squaredCauses = squaredCauses * KEPT_PER_CALL + causeAbove * causeAbove * old.calls() / calls;
    }

    /** Whether the rise from level to level is clearly more than this trend allows, so that it comes from a drift in time. */
    boolean isFlatterThan(List<LoadLevel> levels) {
        Moments causes = Moments.NONE;
        for (LoadLevel level : levels) {
            causes = causes.plus(new Moments(0, level.weight(), 0, causeOf(level), 0));
        }
        double rise = 0;
        for (LoadLevel level : levels) {
            rise += level.weight()
                    * (causeOf(level) - causes.mean())
                    * level.scores().mean();
        }
        return products + CLEARLY_FLATTER * Math.sqrt(squaredProducts) < rise / causes.sumSquares() * squaredCauses;
    }

    private static double causeOf(LoadLevel level) {
        return level.step() * Math.log(2) / CurveShape.STEPS_PER_DOUBLING;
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
