package dev.tailbound.bandit.segment;

import java.util.Map;

/** Where an experiment's segments are stored, within the transaction that uses them. */
public interface SegmentStore {
    /** None if there is no such segment. */
    Map<Integer, byte[]> partsOf(String name);

    /** Adds or replaces these parts, by segment. */
    void put(Map<String, Map<Integer, byte[]>> parts);

    void remove(String name);
}
