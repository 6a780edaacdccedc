package dev.tailbound.state;

import dev.tailbound.commit.Stamp;
import java.time.Instant;

/**
 * A state as it was read, with the stamp that it had then.
 *
 * @param writtenAt when the last decision or loss was committed
 */
public record Snapshot(ExperimentState state, Stamp stamp, Instant writtenAt) {
    public String entityTag() {
        return state.experiment().entityTag(stamp.digest());
    }
}
