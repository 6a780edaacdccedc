package dev.tailbound.bandit.posterior;

import dev.tailbound.bandit.evidence.Summary;
import dev.tailbound.bandit.risk.Tail;

/**
 * Replaces most of a summary's centroids, which makes a bootstrap draw several times cheaper. A mean and a CVaR need only the sum of
 * the losses on either side of the tail's boundary, and two centroids can give such a sum nearly the same distribution.
 */
final class Condenser {
    /** The boundary stays within so many standard deviations of its usual place, in all but one draw in thousands. */
    private static final double BOUNDARY_SPREADS = 4;

    private final Summary full;
    private final Summary condensed = new Summary();

    private Condenser(Summary full) {
        this.full = full;
    }

    /**
     * Keeps the centroids on which the boundary may fall, and the highest. Those below become two, and so do those above.
     *
     * @param weight the summary's, of which a draw will count only the share that is {@code retained}
     */
    static Summary condense(Summary full, Tail tail, double weight, double retained) {
        double inTail = weight * tail.share();
        // A thin tail's weight is skewed, which the added 1 allows for.
        double margin = BOUNDARY_SPREADS * (Math.sqrt(retained * inTail * tail.alpha()) + 1) / retained;
        Condenser condenser = new Condenser(full);
        int highest = full.size() - 1;
        int firstAbove = Math.min(highest, condenser.firstOfTop(inTail - margin));
        int firstKept = Math.max(0, condenser.firstOfTop(inTail + margin) - 1);
        condenser.addAsTwo(0, firstKept);
        condenser.addAsTheyAre(firstKept, firstAbove);
        condenser.addAsTwo(firstAbove, highest);
        condenser.addAsTheyAre(highest, full.size());
        return condenser.condensed;
    }

    /** The first of the highest centroids that together weigh no more than this. */
    private int firstOfTop(double weight) {
        int first = full.size();
        for (double left = weight; first > 0 && full.weight(first - 1) <= left; first--) {
            left -= full.weight(first - 1);
        }
        return first;
    }

    private void addAsTheyAre(int from, int end) {
        for (int i = from; i < end; i++) {
            condensed.add(full.mean(i), full.weight(i));
        }
    }

    /**
     * A two-point Gaussian quadrature has the weight, mean, variance and skew of these centroids. Those fix the first three cumulants of
     * a sum under Gamma weights.
     */
    private void addAsTwo(int from, int end) {
        if (end - from <= 2) {
            addAsTheyAre(from, end);
            return;
        }
        // Values are measured in parts of their range, so that their cubes cannot overflow.
        double lowest = full.mean(from);
        double range = full.mean(end - 1) - lowest;
        double weight = 0;
        double sum = 0;
        for (int i = from; i < end; i++) {
            weight += full.weight(i);
            sum += full.weight(i) * ((full.mean(i) - lowest) / range);
        }
        double mean = sum / weight;
        double squares = 0;
        double cubes = 0;
        for (int i = from; i < end; i++) {
            double deviation = (full.mean(i) - lowest) / range - mean;
            squares += full.weight(i) * deviation * deviation;
            cubes += full.weight(i) * deviation * deviation * deviation;
        }
        if (!(squares > 0)) {
            addAsTheyAre(from, end);
            return;
        }
        // The two deviations are the roots of x^2 - (cubes / squares) x - variance. Finding the larger one first avoids
        // cancellation.
        double variance = squares / weight;
        double half = cubes / squares / 2;
        double far = half + Math.copySign(Math.sqrt(half * half + variance), half);
        double near = -variance / far;
        condensed.add(lowest + range * (mean + far), weight * near / (near - far));
        condensed.add(lowest + range * (mean + near), weight * far / (far - near));
    }
}
