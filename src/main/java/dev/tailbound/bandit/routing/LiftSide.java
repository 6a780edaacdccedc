package dev.tailbound.bandit.routing;

import dev.tailbound.bandit.evidence.Moments;
import dev.tailbound.bandit.evidence.Sketch;
import dev.tailbound.bandit.evidence.Summary;
import dev.tailbound.bandit.risk.Budget;
import dev.tailbound.bandit.traffic.Outcome;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The calls on one side of the baseline's coin, each with a weight. */
public final class LiftSide {
    /** The comparison forgets nothing, and its risk is as exact as an arm's. */
    private static final Sketch.Size WHOLE = new Sketch.Size(Double.POSITIVE_INFINITY, Summary.MAX_CENTROIDS);

    private long calls;
    private double failures;
    private Sketch losses = new Sketch();

    /** Both by metric. The second takes the squares of the weights, which the mean's error needs. */
    private List<Moments> values = new ArrayList<>();

    private List<Moments> squarelyWeighted = new ArrayList<>();

    public long calls() {
        return calls;
    }

    public @Nullable Double mean(int metric) {
        return count(metric) == 0 ? null : values.get(metric).mean();
    }

    public @Nullable Double risk(Budget budget) {
        return calls == 0 ? null : budget.riskOf(Sketch.mixed(List.of(losses)));
    }

    public @Nullable Double failureRate() {
        return calls == 0 ? null : Math.min(1, failures / values.get(0).weight());
    }

    long count(int metric) {
        return metric < values.size() ? values.get(metric).count() : 0;
    }

    /** The sandwich estimate: the sum of w²(x − mean)² over the square of the sum of w. Needs a value. */
    double varianceOfMean(int metric) {
        Moments plain = values.get(metric);
        Moments squared = squarelyWeighted.get(metric);
        return (squared.sumSquares() + squared.weight() * Math.pow(squared.mean() - plain.mean(), 2))
                / plain.weight()
                / plain.weight();
    }

    void add(Outcome outcome, double weight) {
        calls++;
        failures += outcome.failed() ? weight : 0;
        losses.add(outcome.loss(), weight, WHOLE);
        for (int metric = 0; metric < outcome.values().size(); metric++) {
            if (metric == values.size()) {
                values.add(Moments.NONE);
                squarelyWeighted.add(Moments.NONE);
            }
            if (outcome.values().has(metric)) {
                double value = outcome.values().get(metric);
                values.set(metric, values.get(metric).plus(new Moments(1, weight, 0, value, 0)));
                squarelyWeighted.set(
                        metric, squarelyWeighted.get(metric).plus(new Moments(1, weight * weight, 0, value, 0)));
            }
        }
    }
}
