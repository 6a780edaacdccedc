package dev.tailbound.bandit.evidence;

import static java.util.Objects.requireNonNullElse;

import dev.tailbound.bandit.risk.Discrete;
import dev.tailbound.bandit.risk.Distribution;
import dev.tailbound.bandit.risk.Gaussian;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What is kept of a stream of losses. Forgetting is applied only when a loss is added, so an idle arm costs no writes;
 * a uniform discount changes no estimate, only how sure the posterior is.
 */
public final class Evidence {
    /** Evidence that is all but forgotten keeps this weight, so that it still has a shape. */
    static final double LEAST_WEIGHT = 1e-6;

    private final Summary summary;
    private Moments moments;
    private long dropped;
    private long asOf;
    private double varianceWithinCentroids = Double.NaN;

    public Evidence() {
        this(Moments.NONE, new Summary(), 0, 0);
    }

    /** The weights are those that held when the experiment had observed {@code asOf} losses. */
    public Evidence(Moments moments, Summary summary, long asOf, long dropped) {
        this.dropped = dropped;
        this.moments = moments;
        this.summary = summary;
        this.asOf = asOf;
        if (moments.count() > 0 && summary.size() == 0) {
            // Release 0.2.0 could store such evidence, of which only the mean is left.
            this.moments = new Moments(moments.count(), LEAST_WEIGHT, LEAST_WEIGHT * LEAST_WEIGHT, moments.mean(), 0);
            summary.add(moments.mean(), LEAST_WEIGHT);
        }
    }

    public static Evidence ofMetric(List<Values> calls, int metric) {
        Evidence evidence = new Evidence();
        calls.stream().filter(values -> values.has(metric)).forEach(values -> evidence.add(values.get(metric)));
        return evidence;
    }

    public Moments moments() {
        return moments;
    }

    public Summary summary() {
        return summary;
    }

    public double weight() {
        return moments.weight();
    }

    public long asOf() {
        return asOf;
    }

    /** The losses that it rests on. */
    public long count() {
        return moments.count();
    }

    /** The losses that it does not rest on: those that a filter kept out, and those from before a restart. */
    public long dropped() {
        return dropped;
    }

    public long seen() {
        return count() + dropped;
    }

    /** Null before the first loss. */
    public @Nullable Double mean() {
        return count() == 0 ? null : moments.mean();
    }

    /** The highest centroid. Needs at least one loss. */
    public double worst() {
        return summary.mean(summary.size() - 1);
    }

    public void add(double loss) {
        moments = moments.plus(loss);
        summary.add(loss, 1);
        varianceWithinCentroids = Double.NaN;
    }

    /** Counts the loss so many times, which may be a fraction. */
    public void add(double loss, double times) {
        double weight = moments.weight();
        moments = moments.plus(new Moments(Math.round(weight + times) - Math.round(weight), times, times, loss, 0));
        summary.add(loss, times);
        varianceWithinCentroids = Double.NaN;
    }

    /** Roughly what it was before some of its losses came: each is taken from the centroid nearest to it. */
    public Evidence without(Evidence part) {
        if (summary.size() == 0) {
            return new Evidence();
        }
        double[] means = summary.means();
        double[] weights = summary.weights();
        double[] partMeans = part.summary.means();
        double[] partWeights = part.summary.weights();
        for (int i = 0; i < partMeans.length; i++) {
            int nearest = 0;
            for (int other = 1; other < means.length; other++) {
                boolean nearer = Math.abs(means[other] - partMeans[i]) < Math.abs(means[nearest] - partMeans[i]);
                nearest = nearer ? other : nearest;
            }
            weights[nearest] -= partWeights[i];
        }
        Evidence rest = new Evidence();
        for (int i = 0; i < means.length; i++) {
            if (weights[i] > Summary.NEGLIGIBLE_WEIGHT) {
                rest.add(means[i], weights[i]);
            }
        }
        return rest;
    }

    /** The same shape, with the weight of so many losses. Needs at least one. */
    public Evidence thinnedTo(int losses) {
        Evidence thinned = new Evidence();
        IntStream.range(0, summary.size())
                .forEach(i -> thinned.add(summary.mean(i), summary.weight(i) * losses / moments.weight()));
        return thinned;
    }

    public Evidence above(double line) {
        Evidence part = new Evidence();
        IntStream.range(0, summary.size())
                .filter(i -> summary.mean(i) > line)
                .forEach(i -> part.add(summary.mean(i), summary.weight(i)));
        return part;
    }

    /** One loss that has only this share of its weight left. */
    void addFaded(double loss, double share) {
        moments = moments.plus(new Moments(1, share, share * share, loss, 0));
        if (share >= Summary.NEGLIGIBLE_WEIGHT) {
            summary.add(loss, share);
        }
        varianceWithinCentroids = Double.NaN;
    }

    void undrop() {
        dropped--;
    }

    void drop() {
        dropped++;
    }

    void addAll(Evidence other) {
        moments = moments.plus(other.moments);
        summary.addAll(other.summary);
        varianceWithinCentroids = Double.NaN;
    }

    void advanceTo(long counter, double discount) {
        moments = moments.discounted(discount);
        summary.discount(discount);
        asOf = counter;
    }

    /** The losses as they were seen, with their sample variance. Needs at least one. */
    public Distribution observed() {
        double stdDev = fitted().stdDev();
        return new Discrete(summary.means(), summary.weights(), stdDev * stdDev - varianceBetweenCentroids());
    }

    /** The same without the spread inside the centroids, which takes time and is nothing to a CVaR. */
    public Distribution centroids() {
        return new Discrete(summary.means(), summary.weights(), 0);
    }

    /** The Gaussian with the losses' mean and sample variance. */
    public Gaussian fitted() {
        return new Gaussian(moments.mean(), requireNonNullElse(moments.stdDev(), 0.0));
    }

    /** Kept until the next loss, because every draw of every round asks for it. */
    public double varianceWithinCentroids() {
        if (Double.isNaN(varianceWithinCentroids)) {
            varianceWithinCentroids = moments.sumSquares() / moments.weight() - varianceBetweenCentroids();
        }
        return varianceWithinCentroids;
    }

    private double varianceBetweenCentroids() {
        return centroids().variance();
    }
}
