package dev.tailbound.bandit.segment;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.evidence.MetricEvidence;
import dev.tailbound.bandit.risk.Goal;
import java.util.function.IntUnaryOperator;

/**
 * One kind of caller. Its learner always keeps its counts and its own evidence, but decides and has safeguards only once
 * the segment is alone.
 */
public final class Segment {
    private final String name;

    private final ArmTallies[] tallies;
    private final long createdAfter;
    private boolean isStored;
    private Learner own;
    private boolean isAlone;

    Segment(String name, Learner own, ArmTallies[] tallies, boolean isAlone, long createdAfter, boolean isStored) {
        this.createdAfter = createdAfter;
        this.isStored = isStored;
        this.name = name;

        this.own = own;
        this.tallies = tallies;
        this.isAlone = isAlone;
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

    /** The experiment's rounds when it came into being. Earlier decisions under its name were a deleted segment's. */
    public long createdAfter() {
        return createdAfter;
    }

    boolean isStored() {
        return isStored;
    }

    boolean hasChanges() {
        return !isStored || own.changes().isAny();
    }

    void markStored() {
        own.markStored();
        isStored = true;
    }

    /** Roughly the memory that it takes. */
    int bytes() {
        int bytes = 4000;
        for (MetricEvidence metric : own.metrics()) {
            for (int arm = 0; arm < tallies.length; arm++) {
                bytes += (isAlone ? 700 : 400) + 28 * metric.arm(arm).summary().size();
            }
        }
        return bytes;
    }

    public Goal goal() {
        return own.settings().goal();
    }

    /** By arm. */
    ArmTallies[] tallies() {
        return tallies;
    }

    public ArmTallies tallies(int arm) {
        return tallies[arm];
    }

    /** Own evidence from before a change in the common one would be out of date, and after a reset it must go too. */
    void catchUp(int arm, ArmTallies common) {
        if (tallies[arm].missedARestart(common)) {
            if (!isAlone || tallies[arm].missedAReset(common)) {
                own.reset(arm);
            }
            tallies[arm].catchUpWith(common);
        }
    }

    /** An arm is given so many losses in the shape of the common ones, so that it is not tried again from nothing. */
    void goAlone(Learner common, IntUnaryOperator borrowedOfArm) {
        for (int metric = 0; metric < goal().metrics(); metric++) {
            MetricEvidence shared = common.metrics().get(metric);
            for (int arm = 0; arm < tallies.length; arm++) {
                int borrowed = (int) Math.min(borrowedOfArm.applyAsInt(arm), shared.rememberedLosses(arm));
                if (borrowed > 0) {
                    own.metrics().get(metric).addAll(arm, shared.arm(arm).thinnedTo(borrowed));
                }
            }
        }
        own = new Learner(common.settings().ofSegment(name, true), own.metrics(), own.traffic(), own.notes());
        own.markAllChanged();
        isAlone = true;
    }
}
