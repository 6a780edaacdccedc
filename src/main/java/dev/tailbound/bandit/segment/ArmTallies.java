package dev.tailbound.bandit.segment;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One arm's tallies by metric, of a segment or of all who share the common evidence.
 *
 * <p>The common tallies also count how often that evidence has restarted, and how many of the restarts were resets. A segment's
 * hold the counts that it has caught up with, so that neither event has to touch a thousand segments.
 */
public final class ArmTallies {
    private final List<RankTally> byMetric;
    private long restarts;
    private long resets;

    public ArmTallies(int metrics) {
        this(new ArrayList<>(Collections.nCopies(metrics, RankTally.NONE)), 0, 0);
    }

    /** Keeps the list. */
    public ArmTallies(List<RankTally> byMetric, long restarts, long resets) {
        this.byMetric = byMetric;
        this.restarts = restarts;
        this.resets = resets;
    }

    public List<RankTally> byMetric() {
        return Collections.unmodifiableList(byMetric);
    }

    public RankTally of(int metric) {
        return byMetric.get(metric);
    }

    public long restarts() {
        return restarts;
    }

    public long resets() {
        return resets;
    }

    void add(int metric, RankTally more) {
        byMetric.set(metric, of(metric).plus(more));
    }

    void remove(ArmTallies part) {
        IntStream.range(0, byMetric.size())
                .forEach(metric -> byMetric.set(metric, of(metric).minus(part.of(metric))));
    }

    /** Empties the tallies, and takes on these counts. */
    void restart(long newRestarts, long newResets) {
        Collections.fill(byMetric, RankTally.NONE);
        restarts = newRestarts;
        resets = newResets;
    }

    /** Above 1, some metric differs from that of the others in the common tallies. */
    double difference(ArmTallies common) {
        double most = 0;
        for (int metric = 0; metric < byMetric.size(); metric++) {
            most = Math.max(most, of(metric).difference(common.of(metric).minus(of(metric))));
        }
        return most;
    }
}
