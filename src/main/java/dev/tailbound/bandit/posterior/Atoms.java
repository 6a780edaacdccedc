package dev.tailbound.bandit.posterior;

import dev.tailbound.bandit.evidence.Summary;
import dev.tailbound.bandit.risk.Tail;
import java.util.Arrays;

/**
 * The points that a bootstrap weights, in ascending order. A draw gives each the weight Gamma(shape, 1).
 *
 * <p>A mean and a CVaR need only the sum of the losses on either side of the tail's boundary. So most atoms can be replaced by a
 * few that give those sums nearly the same distribution, which makes a draw several times cheaper.
 */
@SuppressWarnings("ArrayRecordComponent") // Never changed, and compared by their contents.
record Atoms(double[] values, double[] shapes) {
    /** The boundary stays within so many standard deviations of its usual place, in all but one draw in thousands. */
    private static final double BOUNDARY_SPREADS = 4;

    /** The summary's centroids, which keep only this share of their weight. */
    static Atoms of(Summary summary, double retained) {
        double[] shapes = summary.weights();
        for (int i = 0; i < shapes.length; i++) {
            shapes[i] *= retained;
        }
        return new Atoms(summary.means(), shapes);
    }

    int size() {
        return values.length;
    }

    /** With one more loss. */
    Atoms with(double value) {
        int found = Arrays.binarySearch(values, value);
        int at = found >= 0 ? found : -found - 1;
        return new Atoms(inserted(values, at, value), inserted(shapes, at, 1));
    }

    /** Keeps the atoms on which the boundary may fall, and the highest. Those below become two atoms, and so do those above. */
    Atoms condensedFor(Tail tail, double totalShape) {
        double inTail = totalShape * tail.share();
        // A thin tail's weight is skewed, which the added 1 allows for.
        double margin = BOUNDARY_SPREADS * (Math.sqrt(inTail * tail.alpha()) + 1);
        int highest = size() - 1;
        int firstAbove = Math.min(highest, firstOfTop(inTail - margin));
        int firstKept = Math.max(0, firstOfTop(inTail + margin) - 1);

        Summary condensed = new Summary();
        addAsTwo(0, firstKept, condensed);
        addAsTheyAre(firstKept, firstAbove, condensed);
        addAsTwo(firstAbove, highest, condensed);
        addAsTheyAre(highest, size(), condensed);
        return of(condensed, 1);
    }

    /** The first of the highest atoms that together weigh no more than this. */
    private int firstOfTop(double weight) {
        int first = size();
        for (double left = weight; first > 0 && shapes[first - 1] <= left; first--) {
            left -= shapes[first - 1];
        }
        return first;
    }

    private void addAsTheyAre(int from, int end, Summary to) {
        for (int i = from; i < end; i++) {
            to.add(values[i], shapes[i]);
        }
    }

    /**
     * A two-point Gaussian quadrature has the weight, mean, variance and skew of these atoms. Those fix the first three cumulants of
     * a sum under Gamma weights.
     */
    private void addAsTwo(int from, int end, Summary to) {
        if (end - from <= 2) {
            addAsTheyAre(from, end, to);
            return;
        }
        // Values are measured in parts of their range, so that their cubes cannot overflow.
        double lowest = values[from];
        double range = values[end - 1] - lowest;
        double weight = 0;
        double sum = 0;
        for (int i = from; i < end; i++) {
            weight += shapes[i];
            sum += shapes[i] * ((values[i] - lowest) / range);
        }
        double mean = sum / weight;
        double squares = 0;
        double cubes = 0;
        for (int i = from; i < end; i++) {
            double deviation = (values[i] - lowest) / range - mean;
            squares += shapes[i] * deviation * deviation;
            cubes += shapes[i] * deviation * deviation * deviation;
        }
        if (!(squares > 0)) {
            addAsTheyAre(from, end, to);
            return;
        }
        // The two deviations are the roots of x^2 - (cubes / squares) x - variance. Finding the larger one first avoids
        // cancellation.
        double variance = squares / weight;
        double half = cubes / squares / 2;
        double far = half + Math.copySign(Math.sqrt(half * half + variance), half);
        double near = -variance / far;
        to.add(lowest + range * (mean + far), weight * near / (near - far));
        to.add(lowest + range * (mean + near), weight * far / (far - near));
    }

    private static double[] inserted(double[] array, int at, double value) {
        double[] longer = Arrays.copyOf(array, array.length + 1);
        System.arraycopy(array, at, longer, at + 1, array.length - at);
        longer[at] = value;
        return longer;
    }
}
