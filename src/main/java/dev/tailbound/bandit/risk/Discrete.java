package dev.tailbound.bandit.risk;

import java.util.Arrays;
import java.util.SortedMap;

/**
 * Weighted atoms in ascending order. Every sum is taken relative to one of the atoms, so that a constant loss comes
 * back exactly and losses like 1e9 ± 1 keep their digits.
 */
public final class Discrete implements Distribution {
    private final double[] values;
    private final double[] weights;
    private final double varianceWithinAtoms;
    private final double total;
    private final double mean;

    /** Keeps the arrays. {@code varianceWithinAtoms} is the spread that merging losses into atoms has hidden. */
    public Discrete(double[] values, double[] weights, double varianceWithinAtoms) {
        this.values = values;
        this.weights = weights;
        this.varianceWithinAtoms = varianceWithinAtoms;
        double pivot = values[values.length / 2];
        double weight = 0;
        double offset = 0;
        for (int i = 0; i < values.length; i++) {
            weight += weights[i];
            offset += weights[i] * (values[i] - pivot);
        }
        this.total = weight;
        this.mean = pivot + offset / weight;
    }

    /** One more atom on top, without summing the others again. */
    private Discrete(Discrete lower, double value, double weight) {
        int top = lower.values.length;
        this.values = Arrays.copyOf(lower.values, top + 1);
        this.weights = Arrays.copyOf(lower.weights, top + 1);
        values[top] = value;
        weights[top] = weight;
        this.varianceWithinAtoms = lower.varianceWithinAtoms;
        this.total = lower.total + weight;
        this.mean = lower.mean + (value - lower.mean) * (weight / total);
    }

    /** The distribution that takes each of the samples equally often. */
    public static Discrete of(double... samples) {
        double[] values = samples.clone();
        Arrays.sort(values);
        double[] weights = new double[values.length];
        Arrays.fill(weights, 1);
        return new Discrete(values, weights, 0);
    }

    /** From each value's weight. */
    public static Discrete of(SortedMap<Double, Double> weights) {
        return new Discrete(
                weights.keySet().stream().mapToDouble(Double::doubleValue).toArray(),
                weights.values().stream().mapToDouble(Double::doubleValue).toArray(),
                0);
    }

    /** The lowest atom that has at least this share of the weight at or below it. */
    public double quantile(double share) {
        int place = 0;
        for (double upTo = weights[0];
                upTo < total * share * (1 - 1e-12) && place < values.length - 1;
                upTo += weights[place]) {
            place++;
        }
        return values[place];
    }

    public double totalWeight() {
        return total;
    }

    @Override
    public Distribution withAtom(double value, double weight) {
        return new Discrete(this, Math.max(value, values[values.length - 1]), weight);
    }

    @Override
    public double mean() {
        return mean;
    }

    @Override
    public double variance() {
        double squares = 0;
        for (int i = 0; i < values.length; i++) {
            squares += weights[i] * (values[i] - mean) * (values[i] - mean);
        }
        return Math.max(0, squares / total + varianceWithinAtoms);
    }

    /** Definition 1, {@code VaR + E[(loss - VaR)+] / (1 - alpha)}: the atom at the boundary counts fractionally. */
    @Override
    public double cvar(Tail tail) {
        double tailWeight = total * tail.share();
        int boundary = values.length - 1;
        double above = weights[boundary];
        double excess = 0;
        while (above < tailWeight && boundary > 0) {
            excess += above * (values[boundary] - values[boundary - 1]);
            above += weights[--boundary];
        }
        return values[boundary] + excess / tailWeight;
    }

    /** Exponents are taken from the highest loss, so none is positive and nothing overflows. */
    @Override
    public double entropic(double gamma) {
        int top = values.length - 1;
        while (weights[top] == 0) {
            top--;
        }
        // Within one unit of exponent, expm1 and log1p keep the digits that exp and log would round away.
        boolean narrow = gamma * (values[top] - values[0]) < 1;
        double sum = 0;
        for (int i = 0; i <= top; i++) {
            double exponent = gamma * (values[i] - values[top]);
            sum += weights[i] * (narrow ? Math.expm1(exponent) : Math.exp(exponent));
        }
        return values[top] + (narrow ? Math.log1p(sum / total) : Math.log(sum) - Math.log(total)) / gamma;
    }
}
