package dev.tailbound.bandit.segment;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.evidence.MetricEvidence;
import dev.tailbound.bandit.rule.LearnerSettings;
import java.util.List;
import java.util.stream.Stream;

/** One kind of caller. Its learner always keeps counts and evidence, but decides and has safeguards only once the segment is alone. */
public final class Segment {
    private final String name;
    private final List<ArmTallies> tallies;
    private final long createdAfter;
    private Learner own;
    private boolean isAlone;
    private boolean isStored;

    public Segment(
            String name, Learner own, List<ArmTallies> tallies, boolean isAlone, long createdAfter, boolean isStored) {
        this.name = name;
        this.own = own;
        this.tallies = tallies;
        this.isAlone = isAlone;
        this.createdAfter = createdAfter;
        this.isStored = isStored;
    }

    static Segment create(String name, LearnerSettings common, long createdAfter) {
        List<ArmTallies> tallies = Stream.generate(
                        () -> new ArmTallies(common.goal().metrics()))
                .limit(common.arms())
                .toList();
        return new Segment(name, new Learner(common.ofSegment(name, false)), tallies, false, createdAfter, false);
    }

    public String name() {
        return name;
    }

    public Learner own() {
        return own;
    }

    public boolean isAlone() {
        return isAlone;
    }

    /** The experiment's rounds when the segment was created. Earlier decisions under its name were a deleted segment's. */
    public long createdAfter() {
        return createdAfter;
    }

    public boolean isStored() {
        return isStored;
    }

    public ArmTallies tallies(int arm) {
        return tallies.get(arm);
    }

    List<ArmTallies> tallies() {
        return tallies;
    }

    boolean hasChanges() {
        return !isStored || own.changes().exist();
    }

    void markStored() {
        own.markStored();
        isStored = true;
    }

    /** Roughly the memory that it takes. */
    int bytes() {
        int bytes = 4000;
        for (MetricEvidence metric : own.metrics()) {
            for (int arm = 0; arm < tallies.size(); arm++) {
                bytes += (isAlone ? 3500 : 520) + 28 * metric.arm(arm).summary().size();
            }
        }
        return bytes;
    }

    /** Forgets each arm whose common evidence has restarted. A segment that is alone does so only after a reset or a new curve. */
    void catchUp(SegmentComparison comparison) {
        for (int arm = 0; arm < tallies.size(); arm++) {
            ArmTallies common = comparison.arm(arm).tallies();
            if (tallies(arm).restarts() != common.restarts()) {
                if (!isAlone || tallies(arm).resets() != common.resets()) {
                    own.reset(arm);
                }
                tallies(arm).restart(common.restarts(), common.resets());
            }
        }
    }

    void becomeAlone(Learner common) {
        own.takeClosedRegretFrom(common);
        own = new Learner(common.settings().ofSegment(name, true), own.metrics(), own.traffic(), own.notes());
        own.markAllChanged();
        isAlone = true;
    }
}
