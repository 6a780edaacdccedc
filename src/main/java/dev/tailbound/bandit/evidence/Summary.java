package dev.tailbound.bandit.evidence;

import dev.tailbound.bandit.risk.Discrete;
import java.util.Arrays;

/**
 * Any number of losses as a bounded, ascending list of centroids (mean, weight). It keeps the mean exact and CVaR close
 * at every level.
 */
public final class Summary {
    /** This many keep the error of a CVaR under half a percent, in one kilobyte. */
    public static final int MAX_CENTROIDS = 64;
    /** A weight below this, where a fresh loss weighs 1, is forgotten. */
    public static final double NEGLIGIBLE_WEIGHT = 1e-12;

    private double[] means;
    private double[] weights;
    private int size;

    public Summary() {
        this(new double[0], new double[0]);
    }

    /** Keeps the arrays. The means must be ascending. */
    public Summary(double[] means, double[] weights) {
        this.means = means;
        this.weights = weights;
        this.size = means.length;
    }

    public int size() {
        return size;
    }

    public double[] means() {
        return Arrays.copyOf(means, size);
    }

    public double[] weights() {
        return Arrays.copyOf(weights, size);
    }

    public double mean(int index) {
        return means[index];
    }

    public double weight(int index) {
        return weights[index];
    }

    /** The weight below the value, where a centroid is spread around its mean and a tie counts half. */
    public double weightBelow(double value) {
        double below = 0;
        for (int i = 0; i < size; below += weights[i++]) {
            if (value == means[i]) {
                return below + weights[i] / 2;
            }
            if (value < means[i]) {
                double between = i == 0 ? 0 : (value - means[i - 1]) / (means[i] - means[i - 1]);
                return i == 0 ? 0 : below - weights[i - 1] / 2 + between * (weights[i - 1] + weights[i]) / 2;
            }
        }
        return below;
    }

    public double weightAbove(double line) {
        double above = 0;
        for (int i = size - 1; i >= 0 && means[i] > line; i--) {
            above += weights[i];
        }
        return above;
    }

    /** Both summaries as one distribution, with the other's weights scaled. One of them must hold a loss. */
    public Discrete mixedWith(Summary other, double scale) {
        Summary both = joinedWith(other, scale);
        return new Discrete(both.means, both.weights, 0);
    }

    /** The same as a summary, with nothing merged. */
    public Summary joinedWith(Summary other, double scale) {
        double[] values = new double[size + other.size];
        double[] masses = new double[values.length];
        for (int mine = 0, theirs = 0; mine + theirs < values.length; ) {
            int at = mine + theirs;
            if (theirs == other.size || (mine < size && means[mine] <= other.means[theirs])) {
                values[at] = means[mine];
                masses[at] = weights[mine++];
            } else {
                values[at] = other.means[theirs];
                masses[at] = scale * other.weights[theirs++];
            }
        }
        return new Summary(values, masses);
    }

    public void add(double loss, double weight) {
        // Adding zero turns -0.0 into 0.0, which the search would tell apart.
        double value = loss + 0.0;
        int found = Arrays.binarySearch(means, 0, size, value);
        if (found >= 0) {
            weights[found] += weight;
            return;
        }
        insert(-found - 1, value, weight);
        coarsen(MAX_CENTROIDS);
    }

    void coarsen(int centroids) {
        while (size > centroids) {
            mergeWithNext(cheapestMerge());
        }
    }

    public void addAll(Summary other) {
        for (int i = 0; i < other.size; i++) {
            add(other.means[i], other.weights[i]);
        }
    }

    void discount(double factor) {
        if (factor == 1) {
            return;
        }
        int kept = 0;
        for (int i = 0; i < size; i++) {
            if (weights[i] * factor >= NEGLIGIBLE_WEIGHT) {
                means[kept] = means[i];
                weights[kept++] = weights[i] * factor;
            }
        }
        size = kept;
    }

    private void insert(int at, double value, double weight) {
        if (size == means.length) {
            int capacity = Math.max(size + 1, Math.min(2 * size, MAX_CENTROIDS + 1));
            means = Arrays.copyOf(means, capacity);
            weights = Arrays.copyOf(weights, capacity);
        }
        System.arraycopy(means, at, means, at + 1, size - at);
        System.arraycopy(weights, at, weights, at + 1, size - at);
        means[at] = value;
        weights[at] = weight;
        size++;
    }

    /**
     * Merging two neighbours errs most for the tail that ends between them, whose sum falls by
     * {@code w1 w2 / (w1 + w2) * gap}. This picks the pair for which that is the least part of the tail's excess over
     * the mean, so it minimises the error relative to {@code CVaR - mean}. Rank alone would smear a rare spike into the
     * losses below it, and distance alone would spend every centroid on a few extremes.
     */
    private int cheapestMerge() {
        double pivot = means[size / 2];
        double total = 0;
        double offset = 0;
        for (int i = 0; i < size; i++) {
            total += weights[i];
            offset += weights[i] * (means[i] - pivot);
        }
        double meanOffset = offset / total;
        int cheapest = 0;
        double leastCost = Double.POSITIVE_INFINITY;
        double excess = 0;
        for (int upper = size - 1; upper > 0; upper--) {
            int lower = upper - 1;
            excess += weights[upper] * (means[upper] - pivot - meanOffset);
            double error = weights[lower] * weights[upper] * (means[upper] - means[lower]);
            double scale = (weights[lower] + weights[upper]) * excess;
            // The first test follows from the last, and spares most pairs the division.
            if (error <= leastCost * scale && excess > 0 && error / scale < leastCost) {
                leastCost = error / scale;
                cheapest = lower;
            }
        }
        return cheapest;
    }

    private void mergeWithNext(int at) {
        double weight = weights[at] + weights[at + 1];
        double merged = means[at] + (means[at + 1] - means[at]) * (weights[at + 1] / weight);
        means[at] = Math.min(merged, means[at + 1]);
        weights[at] = weight;
        size--;
        System.arraycopy(means, at + 2, means, at + 1, size - at - 1);
        System.arraycopy(weights, at + 2, weights, at + 1, size - at - 1);
    }
}
