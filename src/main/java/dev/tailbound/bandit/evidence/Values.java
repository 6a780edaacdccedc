package dev.tailbound.bandit.evidence;

import java.util.Arrays;

/** One call's values by metric, where metric 0 is the loss. Any of them may be absent. It is immutable. */
public final class Values {
    public static final Values NONE = new Values(new double[0]);

    private final double[] byMetric;
    private final int[] present;

    private Values(double[] byMetric) {
        int[] metrics = new int[byMetric.length];
        int count = 0;
        for (int metric = 0; metric < byMetric.length; metric++) {
            if (!Double.isNaN(byMetric[metric])) {
                metrics[count++] = metric;
            }
        }
        this.byMetric = byMetric;
        this.present = count == metrics.length ? metrics : Arrays.copyOf(metrics, count);
    }

    /** NaN stands for an absent value, as it does in the database. Absent values at the end may be left off. */
    public static Values of(double... byMetric) {
        return new Values(byMetric.clone());
    }

    /** The reverse of {@link #of}. */
    public double[] toArray() {
        return byMetric.clone();
    }

    /** No metric from this one on has a value. */
    public int size() {
        return byMetric.length;
    }

    /** The metrics that have a value, ascending. Every report reads this several times, so it is no copy: do not change it. */
    public int[] metrics() {
        return present;
    }

    public boolean has(int metric) {
        return metric < byMetric.length && !Double.isNaN(byMetric[metric]);
    }

    /** Needs the metric to have a value. */
    public double get(int metric) {
        return byMetric[metric];
    }

    public Values with(int metric, double value) {
        double[] changed = Arrays.copyOf(byMetric, Math.max(size(), metric + 1));
        Arrays.fill(changed, size(), changed.length, Double.NaN);
        changed[metric] = value;
        return new Values(changed);
    }

    public Values without(int metric) {
        return with(metric, Double.NaN);
    }
}
