package dev.tailbound.state;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.assessment.FeasibilityMemo;
import dev.tailbound.bandit.choice.Chooser;
import dev.tailbound.bandit.evidence.MetricEvidence;
import dev.tailbound.bandit.evidence.Notes;
import dev.tailbound.bandit.experiment.CallerView;
import dev.tailbound.bandit.experiment.Learners;
import dev.tailbound.bandit.segment.Segments;
import dev.tailbound.bandit.traffic.Failures;
import dev.tailbound.experiment.Experiment;
import dev.tailbound.platform.database.DamagedState;
import dev.tailbound.platform.database.StoredFormat;
import dev.tailbound.state.layout.CommonLayout;
import dev.tailbound.state.layout.RowKey;
import java.time.Instant;
import java.util.function.IntPredicate;
import java.util.function.Predicate;

/** An experiment with its learner, as commands and readers see it. Not thread-safe. */
public final class ExperimentState {
    private final Experiment experiment;
    private final Learners learners;
    private final FeasibilityMemo feasibility = new FeasibilityMemo();
    private final StoredRows rows;
    private Instant writtenAt;
    private long expiredThrough;
    private boolean changed;

    /** Fails if rows are missing. The notes may be those of an earlier state, if only these rows have changed since. */
    ExperimentState(
            Experiment experiment, CommitColumns columns, StoredRows rows, Notes notes, Predicate<RowKey> isChanged) {
        this.experiment = experiment;
        this.learners =
                CommonLayout.read(experiment.learnerSettings(), columns.header(), rows.all(), rows, notes, isChanged);
        this.rows = rows;
        this.writtenAt = columns.writtenAt();
        this.expiredThrough = columns.expiredThrough();
        if (integrityCount() < columns.leastCounted()) {
            throw new DamagedState("its rows in the evidence or learner_part table are missing or out of date", null);
        }
    }

    public Experiment experiment() {
        return experiment;
    }

    /** A segment is read when it is first used, so that needs the transaction that this state came from or is locked by. */
    public Learners learners() {
        return learners;
    }

    public Learner common() {
        return learners.common();
    }

    public Segments segments() {
        return learners.segments();
    }

    /** The last commit. A status is as of then, so that it changes only with a write. */
    public Instant writtenAt() {
        return writtenAt;
    }

    /** For a caller that may have any arm, as of then. */
    public Chooser chooser(CallerView caller) {
        return new Chooser(caller, experiment.request(experiment.activeArms(), null, writtenAt));
    }

    public long rounds() {
        return common().rounds();
    }

    /** The work of taking in so many calls, each of which may have to read a whole segment. */
    public long workOfCalls(int calls) {
        return segments().count() == 0
                ? calls
                : (long) calls * experiment.arms().size();
    }

    public FeasibilityMemo feasibility() {
        return feasibility;
    }

    /** No round up to this one can still time out. */
    public long expiredThrough() {
        return expiredThrough;
    }

    public void expireThrough(long round) {
        expiredThrough = round;
        changed = true;
    }

    /** A sum of counts from every row of the common learner. It never falls, so a lower one shows that a row has been lost. */
    long integrityCount() {
        long counted = common().traffic().incurred().seen();
        for (int arm = 0; arm < experiment.arms().size(); arm++) {
            counted += common().traffic().of(arm).cancelled();
            for (MetricEvidence metric : common().metrics()) {
                counted += metric.arm(arm).seen();
            }
        }
        return counted;
    }

    boolean hasChanges() {
        return changed || common().changes().exist() || segments().hasChanges();
    }

    /** The least that a replica must know to read what has changed. */
    int format() {
        Learner common = common();
        IntPredicate hasFailures = arm -> common.notes().find(arm, Failures.NOTE) != null;
        if (segments().hasDeleted()
                || common.changes().hasExperimentNote()
                || common.changes().arms().anyMatch(hasFailures)) {
            return StoredFormat.LIMITS;
        }
        if (segments().count() > 0) {
            return StoredFormat.METRICS;
        }
        IntPredicate hasGaps = arm -> common.evidence(arm, 0).dropped() > 0
                || common.traffic().of(arm).cancelled() > 0;
        return common.changes().arms().anyMatch(hasGaps) ? StoredFormat.SAFEGUARDS : StoredFormat.FIRST;
    }

    StoredRows rows() {
        return rows;
    }

    void markStored(Instant now) {
        writtenAt = now;
        changed = false;
        learners.markStored();
    }
}
