package dev.tailbound.history;

import dev.tailbound.bandit.evidence.Knowledge;
import dev.tailbound.bandit.segment.Segments;
import dev.tailbound.experiment.Experiment;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Past values, summarised as they come, in memory that does not grow with their number. */
final class History {
    private final int metrics;
    private final int arms;
    private final double halfLife;
    private final List<Knowledge> all;
    private final Map<String, List<Knowledge>> bySegment = new LinkedHashMap<>();
    private final Set<String> alone = new HashSet<>();

    History(Experiment experiment) {
        this.metrics = experiment.aim().metrics().size();
        this.arms = experiment.arms().size();
        this.halfLife = experiment.settings().halfLifeOrInfinity();
        this.all = Knowledge.ofNothing(metrics, arms, halfLife);
    }

    /**
     * Returns false if there was no room for the segment, so that the values count only in common.
     *
     * @param position from 1, in the order of time; or 0 for all, when that is the order in which they come
     */
    boolean add(int arm, @Nullable String segment, double[] values, long position) {
        observe(all, arm, values, position);
        List<Knowledge> own = segment == null ? null : of(segment);
        if (own != null) {
            observe(own, arm, values, position);
        }
        return segment == null || own != null;
    }

    /** To be called after values with positions, of which there were so many. */
    void closeAt(long positions) {
        Stream.concat(Stream.of(all), bySegment.values().stream())
                .flatMap(List::stream)
                .forEach(metric -> metric.closeAt(positions));
    }

    /** By metric. */
    List<Knowledge> all() {
        return all;
    }

    /** Null if there is no room for another segment. */
    @Nullable
    List<Knowledge> of(String segment) {
        return bySegment.size() >= Segments.limit(arms, metrics)
                ? bySegment.get(segment)
                : bySegment.computeIfAbsent(segment, name -> Knowledge.ofNothing(metrics, arms, halfLife));
    }

    void markAlone(String segment) {
        alone.add(segment);
    }

    void teach(Segments segments) {
        segments.learn(all, bySegment, alone);
    }

    /** The losses in common. */
    long count() {
        return IntStream.range(0, arms)
                .mapToLong(arm -> all.get(0).arm(arm).count())
                .sum();
    }

    /** How many summaries it holds. */
    int size() {
        return metrics * arms * (1 + bySegment.size());
    }

    private static void observe(List<Knowledge> byMetric, int arm, double[] values, long position) {
        for (int metric = 0; metric < values.length; metric++) {
            if (Double.isNaN(values[metric])) {
                continue;
            }
            if (position == 0) {
                byMetric.get(metric).observe(arm, values[metric]);
            } else {
                byMetric.get(metric).observeAt(arm, values[metric], position);
            }
        }
    }
}
