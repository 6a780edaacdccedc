package dev.tailbound.simulation;

import dev.tailbound.bandit.evidence.Moments;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One regret's mean and spread over the runs, at fixed rounds. */
final class Curve {
    private final int[] rounds;
    private final Moments[] moments;
    private final double unit;

    /** The square of a vast regret would overflow, so those are counted in a larger unit: a power of two, to stay exact. */
    Curve(int[] rounds, double largestGap) {
        this.rounds = rounds;
        this.moments = new Moments[rounds.length];
        this.unit = Math.scalb(1.0, Math.max(0, Math.getExponent(largestGap)));
        Arrays.fill(moments, Moments.NONE);
    }

    void add(int point, @Nullable Double regret) {
        if (regret != null) {
            moments[point] = moments[point].plus(regret / unit);
        }
    }

    /** Null for a regret that the instance does not define. */
    PolicyResult.@Nullable Spread result() {
        if (moments[0].count() == 0) {
            return null;
        }
        List<PolicyResult.Point> points =
                IntStream.range(0, rounds.length).mapToObj(this::point).toList();
        PolicyResult.Point last = points.get(points.size() - 1);
        return new PolicyResult.Spread(last.mean(), last.stdDev(), points);
    }

    private PolicyResult.Point point(int index) {
        Double stdDev = moments[index].stdDev();
        return new PolicyResult.Point(
                rounds[index], moments[index].mean() * unit, stdDev == null ? null : stdDev * unit);
    }
}
