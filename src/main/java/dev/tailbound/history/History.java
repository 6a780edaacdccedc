package dev.tailbound.history;

import static java.util.Objects.requireNonNull;

import dev.tailbound.bandit.evidence.MetricEvidence;
import dev.tailbound.bandit.evidence.Values;
import dev.tailbound.bandit.experiment.CallerView;
import dev.tailbound.bandit.experiment.Learners;
import dev.tailbound.bandit.segment.Segments;
import dev.tailbound.bandit.traffic.Failures;
import dev.tailbound.bandit.traffic.Outcome;
import dev.tailbound.experiment.Experiment;
import dev.tailbound.platform.http.ProblemType;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Past values, summarised as they come, in memory that does not grow with their number. */
final class History implements AutoCloseable {
    /** The segments' summaries that all imports of this process may hold at once. One full experiment fits. */
    private static final Semaphore ROOM = new Semaphore(60_000);

    /** Far beyond any real count, and still far from overflowing when counts are added up. */
    static final long MOST_LOSSES = 1_000_000_000_000_000_000L;

    private final int metrics;
    private final int arms;
    private final double halfLife;
    private final List<MetricEvidence> all;
    private final Map<String, List<MetricEvidence>> bySegment = new LinkedHashMap<>();
    private final Set<String> alone = new HashSet<>();
    private final Map<Integer, Long> leftOut = new HashMap<>();

    /** By segment, where the empty name is that of all, and then by arm. */
    private final Map<String, Map<Integer, Failures>> failures = new HashMap<>();

    History(Experiment experiment) {
        this.metrics = experiment.aim().metrics().size();
        this.arms = experiment.arms().size();
        this.halfLife = experiment.settings().halfLifeOrInfinity();
        this.all = MetricEvidence.ofNothing(metrics, arms, halfLife);
    }

    /**
     * Returns false if there was no room for the segment, so that the values count only in common.
     *
     * @param position from 1, in the order of time; or 0 for all, when that is the order in which they come
     */
    boolean add(int arm, @Nullable String segment, Outcome outcome, long position) {
        Values values = outcome.values();
        countFailure("", arm, outcome);
        observe(all, arm, values, position);
        List<MetricEvidence> own = segment == null ? null : of(segment);
        if (own != null) {
            observe(own, arm, values, position);
            countFailure(requireNonNull(segment), arm, outcome);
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
    List<MetricEvidence> all() {
        return all;
    }

    /** Null if there is no room for another segment. */
    @Nullable
    List<MetricEvidence> of(String segment) {
        if (!bySegment.containsKey(segment) && bySegment.size() < Segments.limit(arms, metrics)) {
            if (!ROOM.tryAcquire(arms * metrics)) {
                throw ProblemType.OVERLOADED.because(
                        "Other imports with many segments are under way. Nothing changed; try again.");
            }
            bySegment.put(segment, MetricEvidence.ofNothing(metrics, arms, halfLife));
        }
        return bySegment.get(segment);
    }

    void countLeftOut(int arm, long rows) {
        leftOut.merge(arm, rows, Long::sum);
    }

    /** The arm's rows in a file that gave no loss. */
    long leftOut(int arm) {
        return leftOut.getOrDefault(arm, 0L);
    }

    long failed(int arm) {
        return failures.getOrDefault("", Map.of())
                .getOrDefault(arm, new Failures())
                .count();
    }

    void markAlone(String segment) {
        alone.add(segment);
    }

    void teach(Learners learners) {
        learners.segments().learn(all, bySegment, alone);
        failures.forEach((segment, byArm) -> {
            CallerView caller = learners.use(segment.isEmpty() ? null : segment);
            // A segment that found no room has only the common learner, which has counted these already.
            if (segment.isEmpty() || caller.own() != caller.common()) {
                byArm.forEach((arm, more) -> {
                    caller.own().notes().findOrCreate(arm, Failures.NOTE).addAll(more);
                    caller.own().markChanged(arm);
                });
                caller.own().fillErrorMetricWithZeros();
            }
        });
    }

    /** The losses in common, or else in the segments for an arm that has none there. */
    long count() {
        return IntStream.range(0, arms)
                .mapToLong(arm -> count(all, arm) > 0
                        ? count(all, arm)
                        : bySegment.values().stream()
                                .mapToLong(own -> count(own, arm))
                                .sum())
                .sum();
    }

    /** Whether a segment that goes by the common evidence has losses of an arm that has none in common. */
    boolean hasIdleEvidence() {
        return bySegment.entrySet().stream()
                .filter(segment -> !alone.contains(segment.getKey()))
                .anyMatch(segment -> IntStream.range(0, arms)
                        .anyMatch(arm -> count(all, arm) == 0 && count(segment.getValue(), arm) > 0));
    }

    /** Whether some count would pass {@link #MOST_LOSSES}. A segment is read for that only when it gets a vast number. */
    boolean wouldOverflow(Learners learners) {
        BiPredicate<List<MetricEvidence>, CallerView> overflows =
                (added, into) -> most(added) + most(into.own().metrics()) > MOST_LOSSES;
        return overflows.test(all, learners.everyone())
                || bySegment.entrySet().stream()
                        .filter(segment -> most(segment.getValue()) > Integer.MAX_VALUE)
                        .anyMatch(segment -> overflows.test(segment.getValue(), learners.peek(segment.getKey())));
    }

    @Override
    public void close() {
        ROOM.release(arms * metrics * bySegment.size());
    }

    private void countFailure(String segment, int arm, Outcome outcome) {
        if (outcome.failed()) {
            failures.computeIfAbsent(segment, absent -> new HashMap<>())
                    .computeIfAbsent(arm, absent -> new Failures())
                    .add(outcome);
        }
    }

    private static long count(List<MetricEvidence> byMetric, int arm) {
        return byMetric.get(0).arm(arm).count();
    }

    private static long most(List<MetricEvidence> byMetric) {
        return byMetric.stream().mapToLong(MetricEvidence::seen).max().orElseThrow();
    }

    /** How many summaries it holds. */
    int size() {
        return metrics * arms * (1 + bySegment.size());
    }

    private static void observe(List<MetricEvidence> byMetric, int arm, Values values, long position) {
        for (int metric : values.metrics()) {
            if (position == 0) {
                byMetric.get(metric).observe(arm, values.get(metric));
            } else {
                byMetric.get(metric).observeAt(arm, values.get(metric), position);
            }
        }
    }
}
