package dev.tailbound.history;

import dev.tailbound.bandit.evidence.Knowledge;
import dev.tailbound.bandit.segment.Segments;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Past values, summarised as they come, in memory that does not grow with their number. */
final class History {
    private final int metrics;
    private final int arms;
    private final double halfLife;
    private final List<Knowledge> all;
    private final Map<String, List<Knowledge>> bySegment = new LinkedHashMap<>();

    History(int metrics, int arms, double halfLife) {
        this.metrics = metrics;
        this.arms = arms;
        this.halfLife = halfLife;
        this.all = Knowledge.ofNothing(metrics, arms, halfLife);
    }

    /** Returns false if there was no room for the segment, so that the values count only in common. */
    boolean add(int arm, @Nullable String segment, double[] values) {
        observe(all, arm, values);
        if (segment == null) {
            return true;
        }
        if (!bySegment.containsKey(segment) && bySegment.size() >= Segments.limit(arms, metrics)) {
            return false;
        }
        observe(bySegment.computeIfAbsent(segment, name -> Knowledge.ofNothing(metrics, arms, halfLife)), arm, values);
        return true;
    }

    /** By metric. */
    List<Knowledge> all() {
        return all;
    }

    Map<String, List<Knowledge>> bySegment() {
        return bySegment;
    }

    /** How many summaries it holds. */
    int size() {
        return metrics * arms * (1 + bySegment.size());
    }

    private static void observe(List<Knowledge> byMetric, int arm, double[] values) {
        for (int metric = 0; metric < values.length; metric++) {
            if (!Double.isNaN(values[metric])) {
                byMetric.get(metric).observe(arm, values[metric]);
            }
        }
    }
}
