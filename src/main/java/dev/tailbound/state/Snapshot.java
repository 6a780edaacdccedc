package dev.tailbound.state;

import dev.tailbound.commit.Stamp;

/** A state as it was read, with the stamp that it had then. */
public record Snapshot(ExperimentState state, Stamp stamp) {
    public String entityTag() {
        return state.experiment().entityTag(stamp.digest());
    }
}
