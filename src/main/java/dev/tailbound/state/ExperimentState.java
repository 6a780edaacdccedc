package dev.tailbound.state;

import dev.tailbound.bandit.Learner;
import dev.tailbound.bandit.assessment.FeasibilityMemo;
import dev.tailbound.experiment.Experiment;

/** An experiment with its learner, as commands and readers see it. Not thread-safe. */
public final class ExperimentState {
    private final Experiment experiment;
    private final Learner learner;
    private final FeasibilityMemo feasibility;
    private long expiredThrough;
    private boolean changed;

    ExperimentState(Experiment experiment, Learner learner, long expiredThrough) {
        this.experiment = experiment;
        this.learner = learner;
        this.feasibility = new FeasibilityMemo();
        this.expiredThrough = expiredThrough;
    }

    public Experiment experiment() {
        return experiment;
    }

    public Learner learner() {
        return learner;
    }

    public long rounds() {
        return learner.traffic().rounds();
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

    boolean hasChanges() {
        return changed || learner.hasChanges();
    }

    void markStored() {
        changed = false;
        learner.markStored();
    }
}
