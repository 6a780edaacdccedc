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
    private boolean isAny;
    private boolean isWhole;

    public boolean isAny() {
        return isAny;
    }

    /** Those that have more to store than their number of decisions. */
    public IntStream arms() {
        return arms.stream();
    }

    /** Whether a note on the whole experiment is among them. */
    public boolean isWhole() {
        return isWhole;
    }

    public List<Incident> incidents() {
        return Collections.unmodifiableList(incidents);
    }

    public void markWhole() {
        isWhole = true;
        isAny = true;
    }

    void mark() {
        isAny = true;
    }

    /** The arm is stored with the next change, but is no reason for one. */
    public void include(int arm) {
        arms.set(arm);
    }

    void add(Incident incident) {
        incidents.add(incident);
    }

    void clear() {
        isAny = false;
        isWhole = false;
        arms.clear();
        incidents.clear();
    }
}
