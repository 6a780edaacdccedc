package dev.tailbound.state.layout;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.segment.ArmTallies;
import dev.tailbound.bandit.segment.RankTally;
import java.nio.ByteBuffer;

/** The parts of an arm's row that the common learner and the segments store alike. */
final class ArmLayout {
    private ArmLayout() {}

    /** The evidence and the watch of each metric from the first one on. */
    static void putMetrics(ByteBuffer out, Learner learner, int arm, int first) {
        for (int metric = first; metric < learner.metrics().size(); metric++) {
            EvidenceLayout.put(out, learner.evidence(arm, metric));
            Bytes.putBytes(out, WatchLayout.write(learner, arm, metric));
        }
    }

    static void restoreMetrics(ByteBuffer in, Learner learner, int arm, int first) {
        for (int metric = first; metric < learner.metrics().size(); metric++) {
            learner.metrics().get(metric).restore(arm, EvidenceLayout.getEvidence(in));
            WatchLayout.restore(learner, arm, metric, Bytes.getBytes(in));
        }
    }

    static void put(ByteBuffer out, ArmTallies tallies) {
        tallies.byMetric()
                .forEach(tally ->
                        out.putDouble(tally.count()).putDouble(tally.ranks()).putDouble(tally.spikes()));
        out.putLong(tallies.restarts()).putLong(tallies.resets());
    }

    static ArmTallies getTallies(ByteBuffer in, int metrics) {
        return new ArmTallies(
                Bytes.getList(metrics, () -> new RankTally(in.getDouble(), in.getDouble(), in.getDouble())),
                in.getLong(),
                in.getLong());
    }
}
