package dev.tailbound.state;

import java.time.Instant;

/**
 * A state as it was read, with the version that it had then.
 *
 * @param writtenAt when the last decision or loss was committed
 */
public record Snapshot(ExperimentState state, long version, Instant writtenAt) {
    public String entityTag() {
        return state.experiment().entityTag(version);
    }
}
