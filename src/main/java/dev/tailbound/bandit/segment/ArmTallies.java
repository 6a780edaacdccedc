package dev.tailbound.bandit.segment;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * One arm's tallies by metric, of a segment or of all who share the common evidence.
 *
 * <p>The common one counts how often that evidence has restarted, and how many of those were resets. A segment's holds
 * the counts that it has caught up with, so that neither event has to touch a thousand segments.
 */
public final class ArmTallies {
    private final RankTally[] byMetric;
    private long restarts;
    private long resets;

    ArmTallies(int metrics) {
        byMetric = new RankTally[metrics];
        Arrays.fill(byMetric, RankTally.NONE);
    }

    static ArmTallies read(ByteBuffer stored, int metrics) {
        ArmTallies tallies = new ArmTallies(metrics);
        Arrays.setAll(tallies.byMetric, metric -> RankTally.read(stored));
        tallies.restarts = stored.getLong();
        tallies.resets = stored.getLong();
        return tallies;
    }

    void write(ByteBuffer stored) {
        Stream.of(byMetric).forEach(tally -> tally.write(stored));
        stored.putLong(restarts).putLong(resets);
    }

    public RankTally of(int metric) {
        return byMetric[metric];
    }

    void add(int metric, RankTally more) {
        byMetric[metric] = byMetric[metric].plus(more);
    }

    void remove(ArmTallies part) {
        Arrays.setAll(byMetric, metric -> byMetric[metric].minus(part.of(metric)));
    }

    void restart(boolean byReset) {
        Arrays.fill(byMetric, RankTally.NONE);
        restarts++;
        resets += byReset ? 1 : 0;
    }

    boolean missedARestart(ArmTallies common) {
        return restarts != common.restarts;
    }

    boolean missedAReset(ArmTallies common) {
        return resets != common.resets;
    }

    void catchUpWith(ArmTallies common) {
        Arrays.fill(byMetric, RankTally.NONE);
        restarts = common.restarts;
        resets = common.resets;
    }

    /** Above 1, some metric differs from that of the others in the common tallies. */
    double difference(ArmTallies common) {
        double most = 0;
        for (int metric = 0; metric < byMetric.length; metric++) {
            RankTally others = common.of(metric).minus(of(metric));
            most = Math.max(
                    most,
                    Math.max(of(metric).levelDifference(others), of(metric).tailDifference(others)));
        }
        return most;
    }
}
