package dev.tailbound.bandit;

import dev.tailbound.bandit.safeguard.Incident;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** What has happened to a learner since it was last stored. */
public final class Changes {
    private final BitSet arms = new BitSet();
    private final List<Incident> incidents = new ArrayList<>();
    private boolean exist;
    private boolean hasExperimentNote;

    public boolean exist() {
        return exist;
    }

    /** The arms that have more to store than their number of decisions. */
    public IntStream arms() {
        return arms.stream();
    }

    /** Whether a note on the whole experiment has changed. */
    public boolean hasExperimentNote() {
        return hasExperimentNote;
    }

    public List<Incident> incidents() {
        return Collections.unmodifiableList(incidents);
    }

    public void markExperimentNote() {
        hasExperimentNote = true;
        exist = true;
    }

    void requireCommit() {
        exist = true;
    }

    /** The arm is stored with the next commit, but does not by itself cause one. */
    public void storeWithNextCommit(int arm) {
        arms.set(arm);
    }

    void add(Incident incident) {
        incidents.add(incident);
    }

    void clear() {
        exist = false;
        hasExperimentNote = false;
        arms.clear();
        incidents.clear();
    }
}
