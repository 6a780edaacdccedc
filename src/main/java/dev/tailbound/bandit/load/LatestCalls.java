package dev.tailbound.bandit.load;

import dev.tailbound.bandit.evidence.Evidence;
import dev.tailbound.bandit.evidence.Notes;
import dev.tailbound.bandit.evidence.Sketch;
import dev.tailbound.bandit.evidence.Values;
import dev.tailbound.bandit.rule.Standings;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An arm's calls of the latest 1,500 to 3,000 rounds, crowded or not. It is kept only while the arm has a curve. */
public final class LatestCalls {
    public static final Notes.Tag<LatestCalls> NOTE = new Notes.Tag<>("latest", LatestCalls.class, LatestCalls::new);

    /** Long enough for a tail, and short enough that the status soon shows the end of an overload. */
    private static final int BLOCK = 1500;

    /** Nothing fades within a block. It has more centroids than a curve's level, because the status takes percentiles from it. */
    private static final Sketch.Size WHOLE = new Sketch.Size(Double.POSITIVE_INFINITY, 24);

    /** Both by metric. Unlike a half-life, blocks forget an overload altogether. */
    private List<Sketch> previous = new ArrayList<>();

    private List<Sketch> current = new ArrayList<>();
    private long block;

    /** Calls from before this round were routed without the curve. */
    private long since;

    public void add(long decidedIn, long round, Values values) {
        since = since == 0 ? round : since;
        if (round / BLOCK > block) {
            previous = round / BLOCK == block + 1 ? current : new ArrayList<>();
            current = new ArrayList<>();
            block = round / BLOCK;
        }
        for (int metric = 0; metric < values.size() && decidedIn >= since; metric++) {
            if (metric == current.size()) {
                current.add(new Sketch());
            }
            if (values.has(metric)) {
                current.get(metric).add(values.get(metric), WHOLE);
            }
        }
    }

    /** Null while there are too few. */
    @Nullable
    Evidence of(int metric, long round) {
        Evidence latest = Sketch.pooled(Stream.of(current, previous)
                .limit(Math.max(0, 2 - (round / BLOCK - block)))
                .filter(byMetric -> metric < byMetric.size())
                .map(byMetric -> byMetric.get(metric))
                .toList());
        return latest.count() < Standings.FEWEST_FOR_A_MEAN ? null : latest;
    }
}
